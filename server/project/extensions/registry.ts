import { RowsmithError } from '../../../db/base/errors/errors';
import { NO_EXTENSIONS, type Extensions } from '../../../db/model/types/extensions';
import type { PluginRegistry } from '../../../db/tools/actions/types';
import { STEPS } from '../../../db/tools/import/steps';
import { checkShape, CONTRIBUTION_SHAPES } from './shapes';

/** One thing that a plugin provides. */
export interface Contribution {
  kind: keyof typeof CONTRIBUTION_SHAPES;
  name: string;
  /** Of a scope. */
  model?: string;
  value: unknown;
}

const BUILT_IN: Partial<Record<Contribution['kind'], string[]>> = {
  cast: ['time', 'boolean', 'json', 'html', 'money', 'decimal'],
  'import step': [...STEPS.keys()],
};

/** A step is followed by a colon on the command line, and a namespace is a name in a template. */
const NAMES: Partial<Record<Contribution['kind'], RegExp>> = {
  'import step': /^[^:]+$/,
  namespace: /^[A-Za-z_]\w*$/,
};

/** Checks what a plugin registers, and hands it to `add`. */
export function createRegistry(add: (contribution: Contribution) => void): PluginRegistry {
  const take = (kind: Contribution['kind'], name: unknown, value: unknown, model?: string) => {
    if (typeof name !== 'string' || name === '__proto__' || !(NAMES[kind] ?? /\S/).test(name))
      throw new RowsmithError('INVALID_FILE', `"${String(name)}" cannot be the name of this ${kind}.`);
    if (BUILT_IN[kind]?.includes(name)) throw new RowsmithError('CONFLICT', `The ${kind} "${name}" is built in.`);
    checkShape(CONTRIBUTION_SHAPES[kind], value, `The ${kind} "${name}"`);
    add({ kind, name, model, value });
  };
  return {
    service: (name, service) => take('service', name, service),
    action: (name, action) => take('action', name, action),
    scope: (model, name, conditions) => take('scope', name, conditions, model),
    cast: (name, cast) => take('cast', name, cast),
    importStep: (name, step) => take('import step', name, step),
    templateFunctions: (namespace, functions) => take('namespace', namespace, functions),
  };
}

function byName<T>(all: Contribution[], kind: Contribution['kind']): Record<string, T> {
  return Object.fromEntries(all.filter((each) => each.kind === kind).map(({ name, value }) => [name, value as T]));
}

export function extensionsFrom(all: Contribution[]): Extensions {
  if (all.length === 0) return NO_EXTENSIONS;
  const models = new Set(all.flatMap(({ model }) => model ?? []));
  const scopesOf = (model: string) => all.filter((each) => each.model === model);
  return {
    scopes: Object.fromEntries([...models].map((model) => [model, byName(scopesOf(model), 'scope')])),
    casts: byName(all, 'cast'),
    importSteps: byName(all, 'import step'),
    templateFunctions: byName(all, 'namespace'),
  };
}

/** Asking for one that is missing is an error that names it. */
export function servicesFrom(all: Contribution[]): Record<string, unknown> {
  return new Proxy(byName(all, 'service'), {
    get(services, name) {
      if (typeof name === 'symbol' || name in services || name === 'then' || name === 'toJSON')
        return services[name as string];
      throw new RowsmithError('NOT_FOUND', `No plugin that has loaded provides a service "${name}".`);
    },
  });
}
