import { setTimeout as sleep } from 'node:timers/promises';
import { RowsmithError } from '../../base/errors/errors';
import type { Dialect } from '../../engine/contract/dialect';
import { propertyOf, type Wire } from '../../engine/contract/driver';
import type { Engine } from '../../engine/contract/engine';
import type { Guest } from '../../engine/contract/guest';
import { Session } from '../../engine/contract/session';
import type { App, AppTransaction } from './internals';
import { inTurn } from './turns';

type SessionOptions = ConstructorParameters<typeof Session>[3];

const DEADLOCK_TRIES = 3;
/** A transaction of our own waits a second at a time for a named lock, and lets go of its rows in between. */
const BRIEF_WAITS = 30;

const rootOf = (transaction: AppTransaction): AppTransaction =>
  transaction.parent ? rootOf(transaction.parent) : transaction;

/** Sessions on the application's own connections and transactions. */
export class Connections {
  dialect: Dialect;
  /** Sessions that hold a lock which their transaction's end does not give up. */
  private readonly holding = new WeakMap<AppTransaction, Session>();

  constructor(
    private readonly app: App,
    readonly engine: Engine,
    readonly guest: Guest,
  ) {
    this.dialect = engine.dialect;
    // It runs after the statement, well or not, and before the connection goes back to the pool.
    app.addHook('afterQuery', async ({ transaction }, query) => {
      const session = transaction && this.holding.get(transaction as AppTransaction);
      // It can fail only if the connection is lost, and the lock with it.
      if (/^(?:COMMIT|ROLLBACK);?$/.test(String(propertyOf(query, 'sql'))))
        await session?.unlock().catch(() => undefined);
    });
  }

  /** In the transaction if there is one, else on a connection of the pool, which may be a replica's. */
  async read<T>(transaction: AppTransaction | null, work: (session: Session) => Promise<T>): Promise<T> {
    if (transaction) return inTurn(rootOf(transaction), () => work(this.sessionIn(transaction)));
    const { connectionManager } = this.app;
    const connection = await connectionManager.getConnection({ type: 'SELECT' as 'read' });
    try {
      return await work(this.sessionOn(connection, 'default'));
    } finally {
      connectionManager.releaseConnection(connection);
    }
  }

  /** In the transaction if there is one, else in one of its own, which a deadlock starts again. */
  async write<T>(
    transaction: AppTransaction | null,
    work: (session: Session, transaction: AppTransaction) => Promise<T>,
  ): Promise<T> {
    if (transaction) return inTurn(rootOf(transaction), () => this.writeIn(transaction, work));
    const [{ oneWriter }, { writes }] = [this.guest, this.engine];
    const options = oneWriter ? { type: 'IMMEDIATE' } : { isolationLevel: 'READ COMMITTED' };
    const attempt = () =>
      this.app.transaction(options as object, (own) => this.writeIn(own as AppTransaction, work, 1));
    for (let tries = 1; ; tries++) {
      try {
        return await (oneWriter ? inTurn(this, attempt) : attempt());
      } catch (error) {
        const deadlock = writes.isDeadlock(propertyOf(error, 'parent') ?? propertyOf(error, 'cause'));
        const most = deadlock ? DEADLOCK_TRIES : propertyOf(error, 'code') === 'TIMEOUT' ? BRIEF_WAITS : 1;
        if (tries >= most) throw error;
        await sleep(Math.random() * 100);
      }
    }
  }

  private async writeIn<T>(
    transaction: AppTransaction,
    work: (session: Session, transaction: AppTransaction) => Promise<T>,
    patience?: number,
  ) {
    const root = rootOf(transaction);
    const latest = root.options.isolationLevel === 'READ COMMITTED' ? undefined : this.guest.latest;
    const session = this.sessionIn(transaction, { latest, patience });
    try {
      return await work(session, transaction);
    } finally {
      for (const [name, statement] of session.releases) {
        const holder = this.holding.get(root) ?? this.sessionOn(root.connection, root.id);
        this.holding.set(root, holder);
        holder.releases.set(name, statement);
      }
    }
  }

  private sessionIn(transaction: AppTransaction, options?: SessionOptions): Session {
    // Its connection may be another request's by now.
    if (transaction.finished ?? rootOf(transaction).finished)
      throw new RowsmithError('USAGE', 'This transaction has ended, and can no longer be used.');
    return this.sessionOn(transaction.connection, transaction.id, options);
  }

  private sessionOn(connection: unknown, label: string, options: SessionOptions = {}): Session {
    const { app, guest, dialect } = this;
    const run: Wire['run'] = (statement) => {
      app.log(`Executing (${label}): ${statement.text}`);
      return guest.run(connection, statement);
    };
    const wire: Wire = {
      run,
      async *stream(statement) {
        yield await run(statement);
      },
      // The connection is the application's to end.
      cancel: () => Promise.resolve(),
      discard: () => Promise.resolve(),
      release: () => undefined,
    };
    return new Session(wire, this.engine, guest.adapt?.(dialect) ?? dialect, options);
  }
}
