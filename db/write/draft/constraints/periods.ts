// PostgreSQL's temporal foreign keys: a child's period must be covered by those of the parents that share its other columns.
import { identifier, join, raw, sql, type Sql } from '../../../base/sql/fragment';
import type { Cell } from '../../../base/values/types';
import { realColumn, tableName } from '../../../model/types/lookup';
import type { ForeignKey, Model } from '../../../model/types/types';
import { bindCell } from '../../../read/query/matching';
import { columnNames, picker, pieces } from '../../batch/batch';
import { describeKey } from '../../batch/presentation';
import type { Frame } from '../../batch/stage';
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

async function checkCovered(draft: Draft, frame: Frame, child: Model, key: ForeignKey): Promise<void> {
  const [batch, parent] = [frame.read(), draft.catalog.model(key.model)];
  const report = reporter(draft, frame, batch, key.columns);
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
async function blockOnCovered(draft: Draft, frame: Frame, child: Model, key: ForeignKey): Promise<void> {
  const tuples = frame.read().rows.map(([before]) => picker(frame.known, key.references)(before));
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
  const { frames } = draft.stage;
  const all = [draft.stage, ...draft.unwritten].flatMap((stage) => stage.frames);
  for (const child of draft.catalog.models) {
    for (const key of child.periodKeys ?? []) {
      const parent = draft.catalog.findTable(key.model);
      const hidden = !parent || [parent, child].some(({ problem, unseen }) => problem !== null || unseen);
      const gains = all.some(
        (frame) => frame.model === key.model && frame.operation !== 'delete' && bearsOn(frame, key.references),
      );
      for (const frame of hidden || gains ? [] : frames) {
        if (frame.operation === 'delete' && frame.model === key.model) await blockOnCovered(draft, frame, child, key);
        if (frame.operation !== 'delete' && frame.model === child.name && bearsOn(frame, key.columns))
          await checkCovered(draft, frame, child, key);
      }
    }
  }
}
