import type { Comparison } from '@/db/base/syntax/operators';
import { attributeOf } from '@/db/model/types/attributes';
import type { Model, Relation } from '@/db/model/types/types';
import { hasOnly, isObject, isStrings, objectOf, type Json } from './document';
import type { Places } from './places';
import { comparisonOf } from './read-tests';
import { readTree } from './read-tree';
import { newGroup, newId, type Group } from './tree';
import { writeTree } from './write-tree';

export interface Join {
  id: string;
  type: 'inner' | 'left';
  table: string;
  /** Empty when the table goes by its own name. */
  as: string;
  /** Columns compared pair by pair. An empty name is yet to be picked. */
  keys: { local: string; foreign: string }[];
  operator: Comparison;
  where: Group;
}

const PARTS = ['type', 'table', 'as', 'localKey', 'operator', 'foreignKey', 'conditions'];

export function aliasOf(join: Join): string {
  return join.as || join.table;
}

function isJoinComplete(join: Join): boolean {
  return join.keys.every(({ local, foreign }) => local !== '' && foreign !== '');
}

function readJoin(json: Json, index: number, places: Places): Join | undefined {
  if (!isObject(json) || !hasOnly(json, PARTS)) return undefined;
  const { type = 'inner', table, as = '', conditions = {}, operator: sign = '=' } = json;
  const [locals, foreigns] = [[json.localKey ?? null].flat(), [json.foreignKey ?? null].flat()];
  const operator = comparisonOf(sign);
  if ((type !== 'inner' && type !== 'left') || typeof table !== 'string' || typeof as !== 'string') return undefined;
  if (!operator || !isObject(conditions) || !isStrings(locals) || !isStrings(foreigns)) return undefined;
  if (locals.length === 0 || locals.length !== foreigns.length) return undefined;
  const keys = locals.map((local, position) => ({ local, foreign: foreigns[position] ?? '' }));
  const where = readTree(conditions, ['__joins', index, 'conditions'], places);
  const join: Join = { id: newId(), type, table, as, keys, operator, where };
  places.push({ id: join.id, path: ['__joins', index] });
  return isJoinComplete(join) ? join : undefined;
}

/** Null when the builder has no controls for what `__joins` holds. */
export function readJoins(json: Json | undefined, places: Places): Join[] | null {
  if (json === undefined) return [];
  if (!Array.isArray(json)) return null;
  const joins = json.map((item, index) => readJoin(item, index, places));
  return joins.every((join) => join !== undefined) ? joins : null;
}

export function writeJoins(joins: Join[], places: Places): Json | undefined {
  const oneOrMany = (names: string[]) => (names.length === 1 ? names[0] : names);
  const written = joins.filter(isJoinComplete).map((join, index) => {
    places.push({ id: join.id, path: ['__joins', index] });
    const conditions = writeTree(join.where, ['__joins', index, 'conditions'], places);
    return objectOf([
      ['type', join.type],
      ['table', join.table],
      ['as', join.as || undefined],
      ['localKey', oneOrMany(join.keys.map((key) => key.local))],
      ['operator', join.operator === '=' ? undefined : join.operator],
      ['foreignKey', oneOrMany(join.keys.map((key) => key.foreign))],
      ['conditions', Object.keys(conditions).length > 0 ? conditions : undefined],
    ]);
  });
  return written.length > 0 ? written : undefined;
}

/** A join with its keys still to pick, under a name that nothing else in the query has. */
export function newJoin(table: string, model: Model, joins: Join[]): Join {
  const taken = new Set([model.name, model.table, ...joins.map(aliasOf)]);
  const stem = table.replaceAll('.', '_');
  let alias = stem;
  for (let n = 2; taken.has(alias); n++) alias = `${stem}_${n}`;
  const keys = [{ local: '', foreign: '' }];
  return {
    id: newId(),
    type: 'inner',
    table,
    as: alias === table ? '' : alias,
    keys,
    operator: '=',
    where: newGroup(),
  };
}

/** `joins` and one more for each step of a relation, which starts at the join named `from` or else at the model. */
export function withRelationJoined(
  joins: Join[],
  relation: Relation,
  model: Model,
  from?: string,
  models?: ReadonlyMap<string, Model>,
): Join[] {
  const named = (owner: Model | undefined, column = '') => (owner ? attributeOf(owner, column) : column);
  let near = models?.get(joins.find((join) => aliasOf(join) === from)?.table ?? model.name);
  const result = [...joins];
  let prefix = from === undefined ? '' : `${from}.`;
  for (const hop of relation.hops) {
    const far = models?.get(hop.model);
    const keys = hop.from.map((local, index) => ({
      local: prefix + named(near, local),
      foreign: named(far, hop.to[index]),
    }));
    near = far;
    const join = { ...newJoin(hop.model, model, result), keys };
    result.push(join);
    prefix = `${aliasOf(join)}.`;
  }
  return result;
}
