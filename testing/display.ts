import type { Database } from '../db/engine/database';
import { readGridPage } from '../db/read/browse/page';
import { exportRows } from '../db/read/export/export';
import type { ExportFormat } from '../db/read/export/formats';
import { prepareQuery } from '../db/read/query/run';
import { queryRows } from './engines';

/** One column of a query's rows. */
export async function columnOf(database: Database, model: string, column: string, conditions: unknown = {}) {
  return (await queryRows(database, model, conditions)).map((row) => row[column]);
}

export async function gridPage(database: Database, model: string, conditions: unknown = {}) {
  return readGridPage(database, await prepareQuery(database, model, conditions), { size: 50 });
}

export async function exported(database: Database, model: string, format: ExportFormat, conditions: unknown = {}) {
  const pieces: Buffer[] = [];
  for await (const piece of exportRows(database, await prepareQuery(database, model, conditions), format))
    pieces.push(Buffer.from(piece));
  return Buffer.concat(pieces);
}
