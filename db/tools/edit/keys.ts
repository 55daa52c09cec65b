import { RowsmithError } from '../../base/errors/errors';
import { stringifyJson } from '../../base/errors/json';
import type { RowKey } from '../../base/values/grid-types';
import { toParameter } from '../../base/values/input';
import type { Cell } from '../../base/values/types';
import { realColumn } from '../../model/types/lookup';
import type { Model } from '../../model/types/types';
import { compileWhere } from '../../read/query/compile';
import { matchingSql, matchKey, tupleBatches } from '../../read/query/matching';
import { and } from '../../read/query/predicate';
import { columnTerm, sourceOf } from '../../read/query/scope';
import type { Row } from '../../write/batch/batch';
import type { PlannerDraft } from '../../write/draft/boundary';
import { withDistinctKeys } from '../../write/draft/inheritance';
import type { Values } from '../../write/draft/inputs';

/** A row, and the place of its key in the list that was given. */
type Found = [place: number, row: Row];

/** The rows of some keys, trashed or not, a batch at a time. One that is gone, or that the access scope hides, is a conflict. */
export async function* existingBatches(draft: PlannerDraft, model: Model, keys: Values[]): AsyncGenerator<Found[]> {
  if (keys.length === 0) return;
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
  const places = new Map<string, number[]>();
  tuples.forEach((tuple, place) =>
    places.set(matchKey(tuple, terms), [...(places.get(matchKey(tuple, terms)) ?? []), place]),
  );
  const placesOf = (row: Row) => places.get(matchKey(draft.identity(model, row), terms)) ?? [];

  const [present, batches] = [new Set<number>(), new Array<() => Cell[][]>()];
  for (const batch of tupleBatches(tuples, draft.dialect)) {
    const where = and({ sql: matchingSql(terms, batch, draft.dialect) }, visible).sql;
    for await (const rows of withDistinctKeys(draft, model, draft.read.where(model, where))) {
      for (const place of rows.flatMap(placesOf)) present.add(place);
      batches.push(draft.putAside(rows));
    }
  }
  keys.forEach((key, place) => {
    if (!present.has(place))
      draft.conflict({ model: model.name, key: key as RowKey, reason: 'was deleted', theirs: null });
  });
  for (const read of batches) {
    const found = read().flatMap((row) => placesOf(row).map((place): Found => [place, row]));
    yield found.sort(([a], [b]) => a - b);
  }
}

/** The same, all at once: the row of each key, or undefined. */
export async function existingRows(draft: PlannerDraft, model: Model, keys: Values[]): Promise<(Row | undefined)[]> {
  const rows = new Array<Row | undefined>(keys.length);
  for await (const found of existingBatches(draft, model, keys)) for (const [place, row] of found) rows[place] = row;
  return rows;
}
