// A child process that holds one SQLite connection. The engine blocks its thread, so only a process can be cancelled.
import { Worker } from 'node:worker_threads';
import Sqlite from 'better-sqlite3';
import type { Cell } from '../../../base/values/types';
import { BATCH_BYTES, sizeOf } from '../../contract/paced-rows';

export type Request =
  { open: string; readOnly: boolean } | { run: string; values: Cell[]; batchSize?: number } | { more: number };

export interface Reply {
  error?: { message: string; code: string };
  names?: string[];
  rows?: Cell[][];
  /** A stream has not reached its end. */
  more?: boolean;
  affected?: number;
  insertId?: bigint;
}

let database: Sqlite.Database | undefined;
let cursor: IterableIterator<unknown> | undefined;

function take(count: number): Pick<Reply, 'rows' | 'more'> {
  const rows: Cell[][] = [];
  for (let bytes = 0; cursor && rows.length < count && bytes < BATCH_BYTES;) {
    const step = cursor.next() as IteratorResult<Cell[], undefined>;
    if (step.done) cursor = undefined;
    else {
      rows.push(step.value);
      bytes += sizeOf(step.value);
    }
  }
  return { rows, more: cursor !== undefined };
}

function answer(request: Request): Reply {
  if ('more' in request) return take(request.more);
  if ('open' in request) {
    database = new Sqlite(request.open, { readonly: request.readOnly, fileMustExist: true, timeout: 10_000 });
    database.defaultSafeIntegers();
    return {};
  }
  if (!database) throw new Error('The database is not open.');
  const statement = database.prepare(request.run);
  if (!statement.reader) {
    const { changes, lastInsertRowid } = statement.run(request.values);
    return { affected: changes, insertId: BigInt(lastInsertRowid) };
  }
  const names = statement
    .raw()
    .columns()
    .map(({ name }) => name);
  if (request.batchSize === undefined) {
    const rows = statement.all(request.values) as Cell[][];
    return { names, rows, affected: statement.readonly ? 0 : rows.length };
  }
  cursor = statement.iterate(request.values);
  return { names, ...take(request.batchSize) };
}

/** A writer that was killed leaves its journal behind, and only a connection that may write can roll that back. */
function answerAfterRecovery(request: Request): Reply {
  try {
    return answer(request);
  } catch (error) {
    if (!database || (error as { code?: string }).code !== 'SQLITE_READONLY_ROLLBACK') throw error;
    new Sqlite(database.name, { fileMustExist: true, timeout: 10_000 })
      .exec('SELECT COUNT(*) FROM sqlite_schema')
      .close();
    return answer(request);
  }
}

process.on('message', (request: Request) => {
  let reply: Reply;
  try {
    reply = answerAfterRecovery(request);
  } catch (thrown) {
    const { message, code = '' } = thrown as Error & { code?: string };
    reply = { error: { message, code } };
  }
  process.send?.(reply);
});

process.on('disconnect', () => {
  cursor?.return?.();
  database?.close();
});

// Ctrl+C reaches the whole process group. The parent decides when this process ends.
process.on('SIGINT', () => undefined);

// A parent that is killed cannot end us, and in the middle of a statement only another thread notices that it is gone.
const WATCH = `setInterval(() => process.ppid === ${process.ppid} || process.kill(process.pid, 'SIGKILL'), 500)`;
new Worker(WATCH, { eval: true }).unref();
