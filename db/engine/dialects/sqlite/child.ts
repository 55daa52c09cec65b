import { fork, type ChildProcess } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { Cell } from '../../../base/values/types';
import type { Reply, Request } from './worker';

type Callback = (this: { changes?: number; lastID?: number }, error: Error | null, rows?: unknown[]) => void;

const OPEN_READONLY = 1;
const running = new Set<ChildProcess>();

// A child that is busy with a statement would not notice that its parent has gone.
process.once('exit', () => running.forEach((child) => child.kill('SIGKILL')));

/** One connection, in a child process. It has the shape of the `sqlite3` package's, which is what Sequelize opens. */
export class ChildConnection {
  /** Set by the pool: Sequelize closes and forgets a connection only if it has one. */
  uuid?: string;
  readonly exited: Promise<void>;
  private readonly child: ChildProcess;
  private readonly waiting: ((reply: Reply) => void)[] = [];

  constructor(
    readonly filename: string,
    mode: number,
    opened: (error: Error | null) => void,
  ) {
    const worker = process.env.ROWSMITH_SQLITE_WORKER ?? fileURLToPath(new URL('./sqlite-worker.js', import.meta.url));
    this.child = fork(worker, {
      serialization: 'advanced',
      execArgv: [],
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    });
    running.add(this.child);
    this.child.on('message', (reply: Reply) => this.waiting.shift()?.(reply));
    this.exited = new Promise((resolve) => {
      const onGone = () => {
        running.delete(this.child);
        for (const settle of this.waiting.splice(0))
          settle({ error: { message: 'the SQLite process ended', code: 'EPIPE' } });
        resolve();
      };
      this.child.on('exit', onGone).on('error', onGone);
    });
    this.ask({ open: filename, readOnly: mode === OPEN_READONLY }).then(
      () => opened(null),
      (error: unknown) => {
        this.close();
        opened(error as Error);
      },
    );
  }

  get alive(): boolean {
    return this.child.connected && !this.child.killed;
  }

  async ask(request: Request): Promise<Reply> {
    const reply = await new Promise<Reply>((resolve) => {
      this.waiting.push(resolve);
      this.child.send(request);
    });
    if (reply.error) throw Object.assign(new Error(reply.error.message), { code: reply.error.code });
    return reply;
  }

  /** Ends the running statement at once. SQLite rolls back what it had begun. */
  kill(): void {
    this.child.kill('SIGKILL');
  }

  run(text: string, values: Cell[] = [], done?: Callback): void {
    this.ask({ run: text, values }).then(
      ({ affected, insertId }) => done?.call({ changes: affected, lastID: Number(insertId) }, null),
      (error: unknown) => done?.call({}, error as Error),
    );
  }

  close(): void {
    if (this.waiting.length > 0) this.kill();
    else if (this.child.connected) this.child.disconnect();
  }
}

/** For Sequelize's `dialectModule`. */
export const childModule = { Database: ChildConnection, OPEN_READONLY, OPEN_READWRITE: 2, OPEN_CREATE: 4 };
