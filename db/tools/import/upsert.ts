import { RowsmithError } from '../../base/errors/errors';
import type { Model } from '../../model/types/types';
import { columnNames } from '../../write/batch/batch';
import type { PlannerDraft } from '../../write/draft/boundary';
import type { ChangeDefinition } from '../../write/draft/definition';
import { readValues } from '../../write/draft/inputs';
import { TooWide } from '../../write/draft/matcher';
import { Constraints } from './constraints';
import { entryReader, type Entry } from './entries';
import { EntryValues } from './entry-values';
import { fieldsOf } from './files/json';
import type { SourceRow, Table } from './files/table';
import { layOut, type Layout } from './layout';
import { checkMapping, mapColumns } from './mapping';
import { Report } from './report';
import { RowWriter } from './row-writer';
import { MATCHED_BYTES, Sorter } from './sorting';
import type { Preview, Rejection, UpsertOptions } from './types';
import { surveyTable, type Survey } from './values/survey';

const BATCH_ROWS = 1000;
const BATCH_CHARACTERS = 2 ** 22;

/** Rows to upsert, and what a first reading of them found. A partial survey is whole once the rows have been read. */
export interface Source {
  table: Table;
  survey: Survey;
}

/** Told anew each time that the planner runs. */
export interface UpsertObserver {
  onStart?: () => void;
  onRejected?: (rejection: Rejection) => void;
  /** `rejectionWarnings` are those of the plan's warnings that count and list the rejected rows. */
  onPreview?: (preview: Preview, rejectionWarnings: string[]) => void;
}

async function* batchesOf({ rows }: Table): AsyncGenerator<SourceRow[]> {
  let [batch, size]: [SourceRow[], number] = [[], 0];
  for await (const piece of rows()) {
    for (const row of piece) {
      for (const field of row.fields) size += typeof field === 'string' ? field.length : 8;
      if (batch.push(row) < BATCH_ROWS && size < BATCH_CHARACTERS) continue;
      yield batch;
      [batch, size] = [[], 0];
    }
  }
  if (batch.length > 0) yield batch;
}

/** The rows with those of the table that they match. Where those are wide, a batch comes in several pieces. */
async function* matchedBatches(table: Table, read: (rows: SourceRow[]) => Promise<Entry[]>, sorter: Sorter) {
  let size = BATCH_ROWS;
  for await (const rows of batchesOf(table)) {
    for (const waiting = await read(rows); waiting.length > 0;) {
      const entries = waiting.slice(0, size);
      const matches = await sorter.match(entries).catch((error: unknown) => {
        if (!(error instanceof TooWide)) throw error;
        size = Math.max(1, Math.floor((entries.length * MATCHED_BYTES) / error.bytes / 2));
      });
      if (!matches) continue;
      // Off the list, so that the matched rows are let go of.
      waiting.splice(0, entries.length);
      yield { entries, matches };
    }
    size = Math.min(BATCH_ROWS, size * 2);
  }
}

function warningsOf({ model, key, mode, given }: Layout, { table, survey }: Source): string[] {
  const computed = given.filter(({ column }) => column.generated !== undefined).map(({ column }) => `"${column.name}"`);
  const blind = key.length === 0 && mode !== 'insert' && survey.rows > 0;
  return [
    ...table.warnings,
    ...(blind ? [`The rows hold no unique key of "${model.name}", so every one of them is new.`] : []),
    ...(computed.length > 0
      ? [`The database computes ${computed.join(', ')}, so what the rows say there is not written.`]
      : []),
  ];
}

function warnOfTrash(draft: PlannerDraft, model: Model, entries: Entry[]): void {
  const position = columnNames(model).indexOf(model.softDelete ?? '');
  if (position >= 0 && entries.some(({ existing }) => existing?.[position] !== null))
    draft.warnings.add(`Some of the rows that change are in the trash of "${model.name}".`);
}

/** Plans the upsert of a source's rows as part of any change. Errors advise on the command's options if it `namesOptions`. */
export async function planUpsert(
  draft: PlannerDraft,
  name: string,
  source: Source,
  options: UpsertOptions = {},
  { namesOptions = true, ...observer }: UpsertObserver & { namesOptions?: boolean } = {},
): Promise<void> {
  const model = draft.writable(name);
  const { table, survey } = source;
  const mappings = mapColumns(model, draft.catalog, table, survey, options);
  checkMapping(model, mappings, namesOptions);
  // With no rows, JSON has no headers either.
  const layout = layOut(model, mappings, table.headers.length === 0 ? {} : options);
  const { columns, cells } = await readValues(draft, model, options.onUpdate ?? {}, {
    row: 'On update',
    path: ['onUpdate'],
  });
  const fixed = new Map(columns.map((column, index) => [column, cells[index] ?? null]));
  for (const given of layout.given) given.updates &&= !fixed.has(given.column.name);
  for (const warning of warningsOf(layout, source)) draft.warnings.add(warning);

  const read = entryReader(draft, layout, { format: table.detected.format, nullText: options.nullText });
  const values = new EntryValues(draft, layout, fixed);
  const sorter = new Sorter(
    draft,
    layout,
    [...fixed].map(([column, cell]) => ({ position: columnNames(model).indexOf(column), cell })),
    values,
  );
  const constraints = new Constraints(draft, layout, fixed, values);
  draft.skipChecks(model);
  const writer = new RowWriter(draft, layout, fixed);
  const report = new Report(layout, fixed, observer.onRejected);
  const having = (entries: Entry[], outcome: Entry['outcome']) => entries.filter((entry) => entry.outcome === outcome);
  observer.onStart?.();

  const total = survey.partial ? null : survey.rows;
  let done = 0;
  for await (const { entries, matches } of matchedBatches(table, read, sorter)) {
    sorter.sort(entries, matches);
    const ready = await constraints.check(entries);
    const changed = having(ready, 'changed');
    warnOfTrash(draft, model, changed);
    await writer.update(changed);
    await writer.insert(having(ready, 'new'));
    for (const entry of ready) report.add(entry);
    draft.progress('Comparing rows', (done += entries.length), total);
  }
  const { totalsLine } = source.survey;
  if (totalsLine !== undefined)
    draft.warnings.add(
      `Line ${totalsLine} looks like a row of totals. It is read like any other, so remove it if it is no data.`,
    );
  const { late, pointing } = constraints.settle();
  await writer.insert(having(late, 'new'));
  for (const entry of late) report.add(entry);

  const { counts } = report.preview;
  const { count, lines } = report.rejections();
  const rejectionWarnings = counts.rejected > 0 ? [`${count}, and left out.`, ...lines] : [];
  observer.onPreview?.(report.preview, rejectionWarnings);
  if (counts.rejected > 0 && !options.skipInvalid) {
    const advice = namesOptions ? '\nCorrect them, or import the other rows with --skip-invalid.' : '';
    throw new RowsmithError('INVALID_VALUE', `${count}:\n  ${lines.join('\n  ')}${advice}`);
  }
  for (const line of rejectionWarnings) draft.warnings.add(line);
  draft.leaveAlone('unchanged', counts.unchanged);
  draft.leaveAlone('skipped', counts.skipped + counts.rejected);

  await writer.update(having(late, 'changed').filter((entry) => !pointing.has(entry)));
  await writer.updates.finish();
  // A stage's updates come before its inserts, and these point at rows that are new.
  if (pointing.size > 0) {
    await draft.flush();
    await writer.update([...pointing]);
    await writer.updates.finish();
  }
}

/** Rows from memory as a source. Their lines count from 1, and a key that one lacks is left alone. */
export async function sourceOfRows(objects: Record<string, unknown>[]): Promise<Source> {
  const headers = [...new Set(objects.flatMap((object) => Object.keys(object)))];
  const rows = objects.map((object, index) => ({ line: index + 1, fields: fieldsOf(object, headers) }));
  const table: Table = { headers, rows: () => [rows], detected: {}, sheets: [], warnings: [] };
  return { table, survey: await surveyTable(table) };
}

export function upsertChange(
  model: string,
  source: Source,
  options: UpsertOptions & { title?: string } = {},
  observer?: UpsertObserver,
): ChangeDefinition {
  const { title = `Upsert ${model}` } = options;
  return { title, model, plan: (draft) => planUpsert(draft, model, source, options, observer) };
}
