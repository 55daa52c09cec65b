import { randomUUID } from 'node:crypto';
import { statSync } from 'node:fs';
import { Sequelize } from 'sequelize';
import { makeRoomFor } from '../../../base/values/garbage';
import type { Cell } from '../../../base/values/types';
import type { Pool, Result, Wire } from '../../contract/driver';
import { sizeOf } from '../../contract/paced-rows';
import type { BoundSql } from '../../contract/render';
import type { ConnectionSettings } from '../../settings/settings';
import { childModule, type ChildConnection } from './child';
import type { Reply } from './worker';

/** Each connection is a process, so few are kept, and a statement first waits a moment for a busy one. */
const SPARE = 2;
const PATIENCE = 60;

function valuesOf({ parameters }: BoundSql): Cell[] {
  return parameters.map(({ value, decimal }) => {
    // SQLite has no decimals: it reads such a literal as a real.
    if (decimal) return Number(value);
    if (typeof value === 'boolean') return value ? 1n : 0n;
    return typeof value === 'bigint' && BigInt.asIntN(64, value) !== value ? Number(value) : value;
  });
}

function toResult({ names = [], rows = [], affected = 0, insertId }: Reply): Result {
  return { fields: names.map((name) => ({ name, kind: 'other' })), rows, affected, insertId };
}

async function* stream(connection: ChildConnection, statement: BoundSql, batchSize: number): AsyncGenerator<Result> {
  let reply = await connection.ask({ run: statement.text, values: valuesOf(statement), batchSize });
  const { names } = reply;
  while (reply.more) {
    // The child reads on while this batch is dealt with, unless rows are so large that two would be too much.
    if (reply.rows?.length === 1) {
      makeRoomFor(sizeOf(reply.rows[0] ?? []));
      yield toResult({ ...reply, names });
      reply = await connection.ask({ more: batchSize });
      continue;
    }
    const following = connection.ask({ more: batchSize });
    following.catch(() => undefined);
    yield toResult({ ...reply, names });
    reply = await following;
  }
  yield toResult({ ...reply, names });
}

export function createPool(settings: ConnectionSettings, readOnly: boolean): Pool {
  if (!('file' in settings)) throw new TypeError('These are not SQLite settings.');
  const { file } = settings;
  const { connectionManager: manager } = new Sequelize({
    dialect: 'sqlite',
    dialectModule: childModule,
    storage: file,
    logging: false,
    // Without OPEN_CREATE, so that a mistyped path is not taken for an empty database.
    dialectOptions: { mode: readOnly ? childModule.OPEN_READONLY : childModule.OPEN_READWRITE },
  });
  const inodes = new Map<ChildConnection, number>();
  const idle: ChildConnection[] = [];
  const queue: ((connection: ChildConnection) => void)[] = [];
  let opening = 0;
  let closed = false;

  async function close(connection: ChildConnection): Promise<void> {
    manager.releaseConnection(connection);
    await connection.exited;
    inodes.delete(connection);
  }

  async function open(inode: number): Promise<ChildConnection> {
    const uuid = randomUUID();
    opening++;
    const connection = (await manager.getConnection({ uuid } as never).finally(() => opening--)) as ChildConnection;
    inodes.set(Object.assign(connection, { uuid }), inode);
    return connection;
  }

  /** A busy connection if one comes free soon. Only one process is started at a time. */
  function waitForBusy(inode: number): Promise<ChildConnection> {
    return new Promise((resolve) => {
      const take = (connection: ChildConnection | Promise<ChildConnection>) => {
        clearInterval(timer);
        queue.splice(queue.indexOf(take), 1);
        resolve(connection);
      };
      const timer = setInterval(() => opening === 0 && take(open(inode)), PATIENCE);
      queue.push(take);
    });
  }

  async function obtain(): Promise<ChildConnection> {
    const status = statSync(file);
    if (status.isDirectory()) throw Object.assign(new Error('it is a folder'), { code: 'EISDIR' });
    for (let spare = idle.pop(); spare; spare = idle.pop()) {
      // A fresh migration replaces the file, and an old connection would go on reading the deleted one.
      if (spare.alive && inodes.get(spare) === status.ino) return spare;
      void close(spare);
    }
    return inodes.size + opening === 0 ? open(status.ino) : waitForBusy(status.ino);
  }

  return {
    async acquire(): Promise<Wire> {
      const connection = await obtain();
      return {
        run: async (statement) => toResult(await connection.ask({ run: statement.text, values: valuesOf(statement) })),
        stream: (statement, batchSize) => stream(connection, statement, batchSize),
        cancel() {
          connection.kill();
          return connection.exited;
        },
        release() {
          if (queue[0]) queue[0](connection);
          else if (!closed && idle.length < SPARE) idle.push(connection);
          else void close(connection);
        },
        discard: () => close(connection),
      };
    },
    async close() {
      closed = true;
      await Promise.all([...inodes.keys()].map(close));
    },
  };
}
