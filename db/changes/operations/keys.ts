import type { RowKey } from '../../browse/types';
import { realColumn } from '../../catalog/lookup';
import type { Model } from '../../catalog/types';
import { RowsmithError } from '../../errors';
import { stringifyJson } from '../../json';
import { compileWhere } from '../../query/compile';
import { matchingSql, matchKey, tupleBatches } from '../../query/matching';
import { and } from '../../query/predicate';
import { columnTerm, sourceOf } from '../../query/scope';
import { toParameter } from '../../values/input';
import type { Row } from '../batch';
import type { Draft } from '../draft';
import type { Values } from '../inputs';

/** "Row id 5", for an error message. */
export function rowName(key: Values): string {
  return `Row ${Object.entries(key)
    .map(([name, value]) => `${name} ${typeof value === 'string' ? value : stringifyJson(value)}`)
    .join(', ')}`;
}

/** The row of each key, trashed or not, or undefined where there is none or the access scope hides it. */
async function rowsOfKeys(draft: Draft, model: Model, keys: Values[]): Promise<(Row | undefined)[]> {
  if (keys.length === 0) return [];
  const terms = model.key.map((name) => columnTerm(sourceOf(model), name));
  const tuples = keys.map((key) => {
    if (Object.keys(key).length !== model.key.length || !model.key.every((name) => Object.hasOwn(key, name))) {
      throw new RowsmithError(
        'INVALID_QUERY',
        `${stringifyJson(key)} is not a key of "${model.name}", whose key is ${model.key.join(', ')}.`,
      );
    }
    return model.key.map((name) => toParameter(key[name], realColumn(model, name), draft.dialect).value);
  });
  const visible = compileWhere(draft.context, model, { __trashed: 'with' });
  const found = new Map<string, Row>();
  for (const batch of tupleBatches(tuples, draft.dialect)) {
    for await (const rows of draft.read.where(
      model,
      and({ sql: matchingSql(terms, batch, draft.dialect) }, visible).sql,
    )) {
      for (const row of rows) found.set(matchKey(draft.identity(model, row), terms), row);
    }
  }
  return tuples.map((tuple) => found.get(matchKey(tuple, terms)));
}

/** Like `rowsOfKeys`, but a row that is gone is a conflict. */
export async function existingRows(draft: Draft, model: Model, keys: Values[]): Promise<(Row | undefined)[]> {
  const rows = await rowsOfKeys(draft, model, keys);
  keys.forEach((key, index) => {
    if (!rows[index]) draft.conflict({ model: model.name, key: key as RowKey, reason: 'was deleted', theirs: null });
  });
  return rows;
}
