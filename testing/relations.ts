import { readRecord } from '../db/read/browse/record';
import { queryRows } from './engines';

/** What a relation gives one row in each place that uses it, as the sorted values of `column` at the far end. */
export async function relatedEverywhere(database, model, key, relation, column = 'id') {
  const pick = (found) =>
    [found ?? []]
      .flat()
      .map((row) => row[column])
      .sort();
  const [row] = await queryRows(database, model, { ...key, __with: relation, __withCount: relation });
  const loaded = pick(row[relation]);
  const filters = { __relations: { [relation]: {} }, __without: { [relation]: { [column]: { notIn: loaded } } } };
  const { children } = await readRecord(database, model, JSON.stringify(key));
  const child = children.find((other) => other.relation === relation);
  return {
    loaded,
    count: row[`${relation}_count`],
    filtered: (await queryRows(database, model, { ...key, ...filters })).length > 0,
    listed: child && pick(await queryRows(database, child.model, child.conditions)),
  };
}

/** What `relatedEverywhere` gives when all agree on these values. A record links to its parents, and lists none. */
export const agreeing = (values, isParent = false) => ({
  loaded: values.toSorted(),
  count: values.length,
  filtered: values.length > 0,
  listed: isParent ? undefined : values.toSorted(),
});
