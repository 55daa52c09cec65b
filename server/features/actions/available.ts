import type { Action } from '../../../db/tools/actions/types';
import { loaderOf, type ActionFile } from '../../project/extensions/loader';
import type { Project } from '../../project/project';
import { CHORE_NAMES } from './chore-names';

/** The project's own actions, then its plugins'. Of two with one name, the later has an error. */
export async function availableActions(project: Project) {
  const { plugins, files } = await loaderOf(project).actions();
  const provided = plugins.entries.flatMap(({ provides, source }) =>
    provides.flatMap(({ kind, name, value }) => (kind === 'action' ? { name, source, action: value as Action } : [])),
  );
  const owners = new Map<string, string>(CHORE_NAMES.map((name) => [name, 'a built-in action']));
  const actions = [...files, ...provided].map((each): ActionFile => {
    const { name, source } = each;
    const owner = owners.get(name);
    if (owner !== undefined) return { name, source, error: `The name "${name}" is taken by ${owner}.` };
    owners.set(name, source);
    return each;
  });
  return { plugins, actions };
}
