import { XLSX_LIMITS } from '../../base/values/file-conventions';
import type { RunOptions } from '../../engine/contract/session';
import type { Database } from '../../engine/database';
import { withHidden, type Query } from '../query/compile';
import { resultColumns, statementOf, streamRows } from '../query/run';
import { countSql } from '../query/statement';
import type { ExportFormat } from './formats';
import { insertLayout } from './inserts';
import { layOut } from './layout';
import { csvLayout, jsonLayout, ndjsonLayout } from './text-layouts';
import { checkSheetSize, writeXlsx } from './xlsx';

export interface ExportOptions extends RunOptions {
  /** Told how many rows have been read so far. */
  onRows?: (count: number) => void;
}

const LAYOUTS = { csv: csvLayout, json: jsonLayout, ndjson: ndjsonLayout };

async function* counted<Item>(batches: AsyncIterable<{ rows: Item[] }>, { onRows }: ExportOptions) {
  let count = 0;
  for await (const { rows } of batches) {
    count += rows.length;
    onRows?.(count);
    yield rows;
  }
}

/**
 * A query's whole result as a file, with real values, read no faster than the pieces are taken. Leaving the loop ends
 * the statement. What was given before a failure is never a well-formed file.
 */
export async function* exportRows(
  database: Database,
  query: Query,
  format: ExportFormat,
  options: ExportOptions = {},
): AsyncGenerator<string | Buffer> {
  if (format === 'sql') {
    // These statements put whole rows back, as they are stored.
    const whole = withHidden(query);
    yield* layOut(insertLayout(whole), counted(database.stream(await statementOf(database, whole), options), options));
    return;
  }
  const columns = resultColumns(query);
  const batches = counted(streamRows(database, query, options), options);
  if (format !== 'xlsx') {
    yield* layOut(LAYOUTS[format](columns.map(({ name }) => name)), batches);
    return;
  }
  if ((query.pageSize ?? query.limit ?? Infinity) > XLSX_LIMITS.rows) {
    const { rows } = await database.run(countSql(query, XLSX_LIMITS.rows + 1), options);
    checkSheetSize(Number(rows[0]?.[0]));
  }
  yield* writeXlsx(query.model.table, columns, batches);
}
