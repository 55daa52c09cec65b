import { readFileSync } from 'node:fs';
import type { ConnectionOptions } from 'node:tls';
import { Sequelize, type Options } from 'sequelize';
import { messageOf } from '../../base/errors/errors';
import type { Pool, Wire } from '../contract/driver';
import type { ConnectionSettings, ServerSettings } from '../settings/settings';

export const CONNECT_TIMEOUT = 8000;
const POOL_SIZE = 10;

interface ServerClient<Connection> {
  options(settings: ServerSettings, tls: ConnectionOptions | undefined): Options;
  /** Sets up a new connection's session. */
  prepare(connection: Connection, settings: ServerSettings, readOnly: boolean): Promise<void>;
  /** Run each time that a connection is lent for reading, and given back. */
  reading?: { begin(connection: Connection): Promise<unknown>; end(connection: Connection): Promise<unknown> };
  /** `aside` lends a new connection from outside the pool, which may be full, to send a cancellation on. */
  wire(connection: Connection, aside: Aside<Connection>): Pick<Wire, 'run' | 'stream' | 'cancel'>;
  /** Closes the socket without waiting for the server. */
  sever(connection: Connection): void;
}

export type Aside<Connection> = (work: (other: Connection) => Promise<unknown>) => Promise<void>;

/** What Sequelize's connection manager has beyond its published type. */
interface Manager<Connection> {
  getConnection(): Promise<Connection>;
  releaseConnection(connection: Connection): void;
  destroyConnection(connection: Connection): Promise<void>;
  connect(config: unknown): Promise<Connection>;
  disconnect(connection: Connection): Promise<void>;
}

function tlsOptions({ ssl }: ServerSettings): ConnectionOptions | undefined {
  if (!ssl || ssl.mode === 'disable') return undefined;
  const read = (file: string | undefined) => (file ? readFileSync(file) : undefined);
  return {
    ca: read(ssl.ca),
    cert: read(ssl.cert),
    key: read(ssl.key),
    rejectUnauthorized: ssl.mode.startsWith('verify'),
    ...(ssl.mode === 'verify-ca' && { checkServerIdentity: () => undefined }),
  };
}

/** A pool of Sequelize's. Statements go to its connections directly, since `sequelize.query` alters names and values. */
export function createServerPool<Connection>(
  client: ServerClient<Connection>,
  settings: ConnectionSettings,
  readOnly: boolean,
): Pool {
  if ('file' in settings) throw new TypeError('SQLite has no server.');
  const create = (tls: ConnectionOptions | undefined) =>
    new Sequelize({
      database: settings.database,
      username: settings.user,
      password: settings.password,
      host: settings.host,
      port: settings.port,
      logging: false,
      // The server's own time zone, so that we see what the application and the engine's client see.
      ...{ keepDefaultTimezone: true },
      pool: { max: POOL_SIZE, idle: 60_000, acquire: 30_000 },
      hooks: { afterConnect: (connection) => client.prepare(connection as Connection, settings, readOnly) },
      ...client.options(settings, tls),
    });
  const encrypted = create(tlsOptions(settings));
  const mayFallBack = settings.ssl?.mode === 'prefer';
  let current = encrypted;

  async function acquire(tries = 1): Promise<Wire> {
    const sequelize = current;
    const manager = sequelize.connectionManager as unknown as Manager<Connection>;
    let connection: Connection;
    try {
      connection = await manager.getConnection();
    } catch (error) {
      const plainOnly = /not support (?:SSL|secure)|SSL encryption$/i.test(messageOf(error));
      if (!mayFallBack || !plainOnly || sequelize !== encrypted) throw error;
      if (current === encrypted) current = create(undefined);
      return acquire();
    }
    const aside: Aside<Connection> = async (work) => {
      const other = await manager.connect(sequelize.config);
      await work(other).finally(() => manager.disconnect(other));
    };
    const giveBack = () => manager.releaseConnection(connection);
    const discard = async () => {
      client.sever(connection);
      await manager.destroyConnection(connection).catch(() => undefined);
    };
    const reading = readOnly ? client.reading : undefined;
    try {
      await reading?.begin(connection);
    } catch (error) {
      await discard();
      // It died while it lay in the pool, as all of them do when the server restarts.
      if (tries > POOL_SIZE) throw error;
      return acquire(tries + 1);
    }
    return {
      ...client.wire(connection, aside),
      release: reading ? () => void reading.end(connection).then(giveBack, discard) : giveBack,
      discard,
    };
  }

  return {
    acquire,
    close: async () => {
      await Promise.all([...new Set([encrypted, current])].map((sequelize) => sequelize.close()));
    },
  };
}
