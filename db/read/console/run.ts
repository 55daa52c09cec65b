import { RowsmithError } from '../../base/errors/errors';
import { TRAITS } from '../../base/sql/engine-traits';
import type { Sql } from '../../base/sql/fragment';
import { isCode, tokenize } from '../../base/sql/tokens';
import type { GridColumn, GridValue } from '../../base/values/grid-types';
import type { Cell, Kind } from '../../base/values/types';
import { propertyOf, type Result } from '../../engine/contract/driver';
import { checkStatement } from '../../engine/contract/read-guard';
import type { RunOptions, Session } from '../../engine/contract/session';
import type { Database } from '../../engine/database';
import { toGridValue } from '../query/grid-values';
import { placeOf } from './error-place';
import { CONSOLE_LIMITS } from './limits';
import { secretColumns } from './secret-columns';

export interface ConsoleResult {
  /** Two may have one name. */
  columns: GridColumn[];
  rows: GridValue[][];
  /** The limit at which the rest of the rows was left unread. */
  cut: { limit: 'rows' | 'bytes'; at: number } | null;
  milliseconds: number;
}

/** Small, because the size of a row is not known until it has arrived. */
const BATCH = 16;
const CAN_BE_SECRET: Kind[] = ['text', 'bytes', 'json', 'other'];

const bytesOf = (cell: Cell) => (typeof cell === 'string' || cell instanceof Uint8Array ? Buffer.byteLength(cell) : 8);

/** SQLite tells no types, so they are read from the values. */
function kindOf(cells: Cell[]): Kind {
  const present = cells.filter((cell) => cell !== null);
  if (present.length === 0) return 'other';
  if (present.every((cell) => typeof cell === 'bigint')) return 'integer';
  if (present.every((cell) => typeof cell === 'bigint' || typeof cell === 'number')) return 'float';
  if (present.every((cell) => typeof cell === 'string')) return 'text';
  return present.every((cell) => cell instanceof Uint8Array) ? 'bytes' : 'other';
}

async function readCapped(session: Session, statement: Sql) {
  const read = { fields: [] as Result['fields'], cells: [] as Cell[][], cut: null as ConsoleResult['cut'] };
  let bytes = 0;
  for await (const { fields, rows } of session.stream(statement, BATCH)) {
    read.fields = fields;
    for (const row of rows) {
      for (const cell of row) bytes += bytesOf(cell);
      const full = bytes > CONSOLE_LIMITS.bytes && read.cells.length > 0;
      const limit = read.cells.length === CONSOLE_LIMITS.rows ? 'rows' : full ? 'bytes' : null;
      // Leaving the stream ends the statement on the server.
      if (limit) return { ...read, cut: { limit, at: CONSOLE_LIMITS[limit] } as const };
      read.cells.push(row);
    }
  }
  return read;
}

/** Guards a user's text. A failure's `path` is the range of the text at fault, where that is known. */
export async function withStatement<T>(
  database: Database,
  text: string,
  work: (statement: Sql) => Promise<T>,
): Promise<T> {
  const { engine } = database.dialect;
  if (text.length > CONSOLE_LIMITS.characters) {
    const most = CONSOLE_LIMITS.characters.toLocaleString('en-US');
    throw new RowsmithError('LIMIT_EXCEEDED', `A statement can have at most ${most} characters.`);
  }
  try {
    return await work(checkStatement(text, engine));
  } catch (error) {
    if (!(error instanceof RowsmithError)) throw error;
    const hint = propertyOf(error.cause, 'hint');
    const message = typeof hint === 'string' ? `${error.message}\n${hint}` : error.message;
    throw new RowsmithError(error.code, message, { cause: error, path: placeOf(error, text, engine) });
  }
}

/** Runs one statement that reads. `cells` are the whole values behind the masks and previews of `result`. */
export async function runStatement(database: Database, text: string, options: RunOptions = {}) {
  const { engine } = database.dialect;
  const { fields, cells, cut, milliseconds } = await withStatement(database, text, (statement) =>
    database.read(async (session) => {
      if (TRAITS[engine].hasStoredFunctions) session.spoil();
      const started = performance.now();
      return { ...(await readCapped(session, statement)), milliseconds: performance.now() - started };
    }, options),
  );
  const typed = fields.map(({ name, kind }, at) => ({
    name,
    kind: kind === 'other' ? kindOf(cells.map((row) => row[at] ?? null)) : kind,
  }));
  const secrets = secretColumns(tokenize(text, engine).filter(isCode), typed, (await database.catalog()).models);
  const columns = typed.map(({ name, kind }, at): GridColumn => {
    const secret = (secrets[at] && CAN_BE_SECRET.includes(kind)) || undefined;
    return { name, kind, type: kind === 'other' ? '' : kind, column: null, secret };
  });
  const rows = cells.map((row) => columns.map((column, at) => toGridValue(row[at] ?? null, column)));
  return { result: { columns, rows, cut, milliseconds } satisfies ConsoleResult, cells };
}
