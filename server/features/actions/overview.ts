import { loaderOf } from '../../project/extensions/loader';
import type { Project } from '../../project/project';
import { availableActions } from './available';

/** What is loaded and from where, for the Extensions page. It needs no database. */
export async function extensionsOverview(project: Project) {
  const loader = loaderOf(project);
  const { plugins, actions } = await availableActions(project);
  return {
    plugins: plugins.entries.map(({ name, source, origin, uses, provides, error }) => ({
      ...{ name, source, origin, error },
      uses: uses.map((used) => used.name),
      provides: provides.map(({ kind, name: own, model, value }) => ({
        kind,
        names:
          kind === 'namespace'
            ? Object.keys(value as object).map((inner) => `${own}.${inner}`)
            : [model === undefined ? own : `${model}.${own}`],
      })),
    })),
    actions: actions.map(({ name, source, action, error }) => ({
      ...{ name, source, error },
      title: action?.title,
      model: action?.model,
    })),
    excluded: [...loader.files('plugins'), ...loader.files('actions')].flatMap((file) =>
      file.excluded ? file.source : [],
    ),
  };
}
