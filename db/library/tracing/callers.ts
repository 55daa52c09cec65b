import { contexts, senders } from './context';

type Method = (this: unknown, ...args: unknown[]) => unknown;

/** Every other way into Sequelize, such as `findOne` or `getCustomer`, reaches one of these before its first await. */
const STATIC_METHODS = [
  'findAll',
  'count',
  'aggregate',
  'findOrCreate',
  'bulkCreate',
  'upsert',
  'update',
  'increment',
  'destroy',
  'restore',
];
const INSTANCE_METHODS = ['save', 'destroy', 'restore'];
const FRAMES = 30;

const watched = new WeakSet<object>();

/**
 * Notes the stack as the application calls `method`. By the time that the statement runs, Sequelize has awaited, and
 * only callers that themselves await are left in the stack.
 */
function watch(owner: object, method: string, isTraced: (self: unknown, args: unknown[]) => boolean): void {
  const original = Reflect.get(owner, method) as Method | undefined;
  if (typeof original !== 'function') return;
  function rowsmithTraceCall(this: unknown, ...args: unknown[]): unknown {
    if (!isTraced(this, args)) return original?.apply(this, args);
    const origin = {};
    const limit = Error.stackTraceLimit;
    // Not an assignment, which would throw where intrinsics are frozen.
    Reflect.set(Error, 'stackTraceLimit', FRAMES);
    Error.captureStackTrace(origin, rowsmithTraceCall);
    Reflect.set(Error, 'stackTraceLimit', limit);
    return contexts.run(
      { request: contexts.getStore()?.request, origin },
      Reflect.apply,
      original as Method,
      this,
      args,
    );
  }
  Object.defineProperty(owner, method, { value: rowsmithTraceCall, writable: true, configurable: true });
}

const isListenedTo = (sequelize: unknown) => senders.get(sequelize as object)?.isListening === true;

/** Makes the stack of each call into this Sequelize instance, or into one of its models, known to its statements. */
export function watchCallers(sequelize: object): void {
  if (watched.has(sequelize)) return;
  watched.add(sequelize);
  watch(sequelize, 'query', (_, [, options]) => {
    const { model, instance } = (options ?? {}) as { model?: unknown; instance?: unknown };
    // A model's statement has its stack already.
    return isListenedTo(sequelize) && !((model ?? instance) && contexts.getStore()?.origin);
  });

  const { Model } = sequelize.constructor as { Model?: { prototype: object } };
  if (!Model || watched.has(Model)) return;
  watched.add(Model);
  const ofModel = (model: unknown) => isListenedTo((model as { sequelize?: unknown } | undefined)?.sequelize);
  for (const method of STATIC_METHODS) watch(Model, method, ofModel);
  for (const method of INSTANCE_METHODS)
    watch(Model.prototype, method, (row) => ofModel((row as object | undefined)?.constructor));
}
