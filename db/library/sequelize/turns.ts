const queues = new WeakMap<object, Promise<unknown>>();

/** Runs `work` once all that was given earlier for the same `resource` has ended. */
export function inTurn<T>(resource: object, work: () => Promise<T>): Promise<T> {
  const result = (queues.get(resource) ?? Promise.resolve()).then(work);
  queues.set(
    resource,
    result.then(
      () => undefined,
      () => undefined,
    ),
  );
  return result;
}
