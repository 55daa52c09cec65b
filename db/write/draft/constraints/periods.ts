// PostgreSQL's temporal foreign keys: a child's period must be covered by those of the parents that share its other columns.
import { identifier, join, raw, sql, type Sql } from '../../../base/sql/fragment';
import type { Cell } from '../../../base/values/types';
import { realColumn, tableName } from '../../../model/types/lookup';
import type { ForeignKey, Model } from '../../../model/types/types';
import { bindCell } from '../../../read/query/matching';
import { columnNames, picker, pieces } from '../../batch/batch';
import { describeKey } from '../../batch/presentation';
import type { StagedBatch } from '../../batch/stage';
import { block } from '../cascade';
import type { Draft } from '../draft';
import { reporter } from './report';
import { bearsOn, valuesOf } from './row-values';

const ROWS_AT_ONCE = 200;

/** The rows of `model` that have a tuple's first values in `names`, and overlap its period. */
function overlapping(draft: Draft, model: Model, names: string[], tuple: Cell[]): Sql {
  const tests = names.map((name, at) => {
    const value = bindCell(tuple[at] ?? null, realColumn(model, name), draft.dialect);
    return sql`${identifier(name)} ${raw(at === names.length - 1 ? '&&' : '=')} ${value}`;
  });
  return join(tests, ' AND ');
}

async function checkCovered(draft: Draft, staged: StagedBatch, child: Model, key: ForeignKey): Promise<void> {
  const [batch, parent] = [staged.read(), draft.catalog.model(key.model)];
  const report = reporter(draft, staged, batch, key.columns);
  const { after } = await valuesOf(draft, batch, key.columns);
  const pointing = [...after.entries()].filter(
    (entry): entry is [number, Cell[]] => entry[1]?.includes(null) === false,
  );
  const period = realColumn(child, key.columns.at(-1) ?? '');
  for (const piece of pieces(pointing, ROWS_AT_ONCE, Infinity, () => 0)) {
    const tests = piece.map(([, tuple]) => {
      const wanted = sql`${bindCell(tuple.at(-1) ?? null, period, draft.dialect)}::${raw(period.type)}`;
      const where = overlapping(draft, parent, key.references, tuple);
      return sql`(SELECT range_agg(${identifier(key.references.at(-1) ?? '')}) @> ${wanted} FROM ${tableName(parent)} WHERE ${where})`;
    });
    const [covered] = (await draft.session.attempt(sql`SELECT ${join(tests)}`))?.rows ?? [];
    piece.forEach(([place, tuple], at) => {
      if (covered && covered[at] !== true)
        report(place, `The rows of "${parent.name}" do not cover ${describeKey(parent, key.references, tuple)}.`);
    });
  }
}

/** The periods of parents never overlap, so a child that overlaps a deleted one loses its cover. */
async function blockOnCovered(draft: Draft, staged: StagedBatch, child: Model, key: ForeignKey): Promise<void> {
  const tuples = staged.read().rows.map(([before]) => picker(staged.beforeColumns, key.references)(before));
  const pointerOf = picker(columnNames(child), key.columns);
  for (const piece of pieces(tuples, ROWS_AT_ONCE, Infinity, () => 0)) {
    const where = join(
      piece.map((tuple) => sql`(${overlapping(draft, child, key.columns, tuple)})`),
      ' OR ',
    );
    for await (const rows of draft.read.where(child, where)) {
      const staying = rows.filter((row) => !draft.isDeleted(child, row));
      block(draft, { child, columns: key.columns }, staying.map(pointerOf), staying.length);
    }
  }
}

/** It is left to the engine where the change also gives the parents new periods. */
export async function checkPeriods(draft: Draft): Promise<void> {
  const { batches: stagedBatches } = draft.stage;
  const all = [draft.stage, ...draft.unwritten].flatMap((stage) => stage.batches);
  for (const child of draft.catalog.models) {
    for (const key of child.periodKeys ?? []) {
      const parent = draft.catalog.findTable(key.model);
      const hidden = !parent || [parent, child].some(({ problem, unseen }) => problem !== null || unseen);
      const gains = all.some(
        (staged) => staged.model === key.model && staged.operation !== 'delete' && bearsOn(staged, key.references),
      );
      for (const staged of hidden || gains ? [] : stagedBatches) {
        if (staged.operation === 'delete' && staged.model === key.model)
          await blockOnCovered(draft, staged, child, key);
        if (staged.operation !== 'delete' && staged.model === child.name && bearsOn(staged, key.columns))
          await checkCovered(draft, staged, child, key);
      }
    }
  }
}
