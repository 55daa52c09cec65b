import { RowsmithError } from '../../base/errors/errors';
import { identifier, join, sql } from '../../base/sql/fragment';
import { readConditions } from '../../base/syntax/parse';
import { fail } from '../../base/syntax/parse-error';
import type { Model } from '../../model/types/types';
import { compileQuery, createContext } from '../../read/query/compile';
import { enclosed } from '../../read/query/predicate';
import { selectSql, SelectList } from '../../read/query/statement';
import type { Row } from '../../write/batch/batch';
import { deleteRows, restoreRows, type DeletingChange } from '../../write/behaviours/trash';
import { Updates } from '../../write/behaviours/updates';
import type { PlannerDraft } from '../../write/draft/boundary';
import type { ChangeDefinition } from '../../write/draft/definition';
import { withDistinctKeys } from '../../write/draft/inheritance';
import { readValues, type Values } from '../../write/draft/inputs';

/** The rows of a model that a query finds. */
export interface Selection {
  model: string;
  /** A condition document, or its JSON text. */
  conditions: string | Record<string, unknown>;
  params?: Record<string, unknown>;
  /** Consent to a document that leaves no row out. */
  all?: boolean;
}

/** `trashed` applies where the document does not say. */
export function selectedRows(
  draft: PlannerDraft,
  model: Model,
  selection: Selection,
  trashed?: 'only',
): AsyncGenerator<Row[]> {
  const given = typeof selection.conditions === 'string' ? readConditions(selection.conditions) : selection.conditions;
  const context = createContext(draft.catalog, draft.dialect, { ...draft.context, params: selection.params });
  const query = compileQuery(context, model, { __trashed: trashed, ...given });
  if (query.grouping || query.distinct) fail([], 'A grouped result has no rows of its own to write to.');
  if (query.random || query.pageSize !== undefined)
    fail([], 'A write cannot go by a random order or a cursor. Use "__limit".');
  const windowed = query.limit !== undefined || Boolean(query.offset);
  if (!selection.all && !query.filtered && query.limit === undefined && given.__trashed !== 'only') {
    throw new RowsmithError(
      'USAGE',
      `There is no condition, so this would take every row of "${model.name}". If you mean that, pass --all.`,
    );
  }
  if (!windowed && query.scope.others.length === 0) return draft.read.where(model, enclosed(query.where));

  // MySQL takes a LIMIT in a subquery only inside a derived table.
  const outputs = model.key.map((name) => ({ ...query.scope.own(name), name, path: [] }));
  const keys = selectSql(query, query, new SelectList({ ...query, outputs }));
  const chosen = draft.read.where(
    model,
    sql`(${join(model.key.map((name) => identifier(name)))}) IN (SELECT * FROM (${keys}) AS chosen)`,
  );
  return withDistinctKeys(draft, model, chosen);
}

/** The selected rows. Where there are none but the trash has some, that is said, since the user may have meant those. */
async function* liveRows(draft: PlannerDraft, model: Model, selection: Selection): AsyncGenerator<Row[]> {
  let found = false;
  for await (const rows of selectedRows(draft, model, selection)) {
    found ||= rows.length > 0;
    yield rows;
  }
  if (found || !model.softDelete) return;
  for await (const rows of selectedRows(draft, model, selection, 'only')) {
    if (rows.length === 0) continue;
    draft.warnings.add('Only rows in the trash match. To take those, add "__trashed": "with" to the conditions.');
    return;
  }
}

export function updateChange(selection: Selection, set: Values): ChangeDefinition {
  return {
    title: `Update ${selection.model}`,
    model: selection.model,
    async plan(draft) {
      const model = draft.writable(selection.model);
      const { columns, cellsFor } = await readValues(draft, model, set, { path: ['set'] });
      if (columns.length === 0) throw new RowsmithError('USAGE', 'There is no column to set.');
      const updates = new Updates(draft, model);
      for await (const rows of liveRows(draft, model, selection)) {
        await updates.add(
          columns,
          rows.map((row) => [row, cellsFor(row)]),
        );
      }
      await updates.finish();
    },
  };
}

export function deleteChange(selection: Selection, force = false): DeletingChange {
  return {
    permanent: force,
    title: `Delete from ${selection.model}${force ? ' permanently' : ''}`,
    model: selection.model,
    plan(draft) {
      const model = draft.writable(selection.model);
      return deleteRows(draft, model, liveRows(draft, model, selection), force);
    },
  };
}

export function restoreChange(selection: Selection): ChangeDefinition {
  return {
    title: `Restore ${selection.model}`,
    model: selection.model,
    plan(draft) {
      const model = draft.writable(selection.model);
      if (!model.softDelete) fail([], model.trashProblem ?? `"${model.name}" has no trash.`);
      return restoreRows(draft, model, selectedRows(draft, model, selection, 'only'));
    },
  };
}
