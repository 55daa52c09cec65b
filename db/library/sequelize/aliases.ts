import type { Host } from './host';
import type { Instance, ModelClass } from './internals';
import { learnAliases, renamed, renamedOptions } from './renaming';

type Method = (this: never, ...args: unknown[]) => unknown;

/** For each static method, the places of its values or attribute names, and of its options. */
const STATIC_METHODS: Record<string, [values: number | null, options: number]> = {
  findAll: [null, 0],
  count: [null, 0],
  destroy: [null, 0],
  restore: [null, 0],
  findOrCreate: [null, 0],
  aggregate: [0, 2],
  create: [0, 1],
  bulkCreate: [0, 1],
  upsert: [0, 1],
  update: [0, 1],
  increment: [0, 1],
};

const wrapped = new WeakSet<ModelClass>();

function wrap(target: object, name: string, translate: (self: never, args: unknown[]) => unknown[]): void {
  const original = Reflect.get(target, name) as Method;
  function aliased(this: never, ...args: unknown[]) {
    return original.apply(this, translate(this, args));
  }
  Object.defineProperty(target, name, { value: aliased, writable: true, configurable: true });
}

function wrapMethods(owner: ModelClass): void {
  const translating = (values: number | null, options: number) => (_self: never, args: unknown[]) =>
    args.map((arg, at) => (at === values ? renamed(owner, arg) : at === options ? renamedOptions(owner, arg) : arg));
  for (const [name, places] of Object.entries(STATIC_METHODS)) wrap(owner, name, translating(...places));
  const prototype = owner.prototype as Instance;
  wrap(prototype, 'update', translating(0, 1));
  wrap(prototype, 'save', translating(null, 0));
  // What is loaded keeps the name that it was selected under.
  wrap(prototype, 'set', (_self, args) => {
    const options = args[typeof args[0] === 'string' ? 2 : 1] as { raw?: boolean } | undefined;
    return options?.raw ? args : args.with(0, renamed(owner, args[0]));
  });
  wrap(prototype, 'get', ({ dataValues }: Instance, args) =>
    typeof args[0] === 'string' && !Object.hasOwn(dataValues, args[0]) ? args.with(0, renamed(owner, args[0])) : args,
  );
}

/** Lets a model's instances, values and options go by the aliases too. */
export function addAliases(host: Host, owner: ModelClass): void {
  // Any model can include one that has aliases.
  if (!wrapped.has(owner)) wrapMethods(owner);
  wrapped.add(owner);
  for (const alias of learnAliases(host.config, owner).filter((name) => !(name in owner.prototype))) {
    Object.defineProperty(owner.prototype, alias, {
      configurable: true,
      get(this: Instance) {
        return this.get(alias);
      },
      set(this: Instance, value: unknown) {
        this.set(alias, value);
      },
    });
  }
}
