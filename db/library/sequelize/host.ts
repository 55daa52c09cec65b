import { RowsmithError } from '../../base/errors/errors';
import type { EngineName } from '../../base/sql/engine-traits';
import type { Sql } from '../../base/sql/fragment';
import { wallClock } from '../../base/values/calendar';
import { propertyOf, type ServerInfo } from '../../engine/contract/driver';
import type { Engine } from '../../engine/contract/engine';
import type { Reviver } from '../../engine/contract/guest';
import type { Session } from '../../engine/contract/session';
import type { Database } from '../../engine/database';
import { ENGINES } from '../../engine/dialects';
import type { Application } from '../../model/catalog/application';
import { buildCatalog, type Catalog, type Mistake } from '../../model/catalog/catalog';
import { EMPTY_CONFIG, type Config } from '../../model/catalog/config';
import { qualifiedTables } from '../../model/catalog/qualified-tables';
import { describeSequelize } from '../../model/catalog/sequelize-application';
import type { Model, Table } from '../../model/types/types';
import { Connections } from './connections';
import { modelsOf, tableNamesOf, type App, type AppTransaction, type ModelClass } from './internals';
import type { SequelizeLike } from './outlines';
import { rememberLoadedValues } from './saves';
import { zoneNamed } from './time-zone';
import { inTurn } from './turns';

interface Schema {
  info: ServerInfo;
  tables: Table[];
  revive: Reviver;
}

/** What is known of the application's database. */
export interface Known extends Schema {
  catalog: Catalog;
  connections: Connections;
}

/** These may name what a plugin adds, and the library loads no plugins. */
const needsPlugins = ({ path }: Mistake) => path?.[2] === 'casts' || path?.[2] === 'computed';

/** A UUID that is only an attribute's default is no behaviour where the application may write NULL in its place. */
function describe(app: App): Application {
  const application = describeSequelize(app);
  for (const { name, facts } of application.classes) {
    const attribute = Object.values(app.model(name).getAttributes()).find(({ field }) => field === facts.uuid?.value);
    if (attribute?.allowNull !== false && !attribute?.primaryKey) delete facts.uuid;
  }
  return application;
}

function engineFor(dialect: string): Engine {
  if (Object.hasOwn(ENGINES, dialect)) return ENGINES[dialect as EngineName];
  const advice = dialect === 'mariadb' ? ' For MariaDB, use "mysql" with the mysql2 package.' : '';
  throw new RowsmithError(
    'USAGE',
    `Rowsmith works with the dialects mysql, postgres and sqlite, not "${dialect}".${advice}`,
  );
}

const hosts = new WeakMap<object, Host>();

/** All that the library keeps for one Sequelize instance. */
export class Host {
  config: Config = EMPTY_CONFIG;
  /** The zone in which Sequelize reads and writes dates. */
  readonly timezone: string;
  private readonly engine: Engine;
  private connections: Promise<Connections> | undefined;
  private schema: Promise<Schema> | undefined;
  private built: { schema: Schema; config: Config; definitions: string; known: Known } | undefined;

  private constructor(readonly app: App) {
    this.engine = engineFor(app.getDialect());
    this.timezone = zoneNamed(app.options.timezone);
    app.addHook('afterQuery', (_options, query) => {
      // Sequelize makes a temporary function for `findOrCreate` on PostgreSQL.
      if (/^\s*(?:CREATE|ALTER|DROP|RENAME)\s(?!OR REPLACE FUNCTION)/i.test(String(propertyOf(query, 'sql'))))
        this.forget();
    });
    rememberLoadedValues(app);
  }

  static of(sequelize: SequelizeLike): Host {
    if (typeof propertyOf(sequelize, 'getQueryInterface') !== 'function')
      throw new RowsmithError('USAGE', 'Expected an instance of Sequelize 6.');
    const host = hosts.get(sequelize) ?? new Host(sequelize as never);
    hosts.set(sequelize, host);
    return host;
  }

  /** Has the next call read the schema again. */
  forget(): void {
    this.schema = undefined;
  }

  /** Reads the schema when it is first needed, in the caller's transaction, which may hold the only connection. */
  async know(transaction: AppTransaction | null): Promise<Known> {
    const connections = await (this.connections ??= this.engine
      .loadGuest()
      .then((guest) => new Connections(this.app, this.engine, guest)));
    try {
      const schema = await (this.schema ??
        connections.read(transaction, (session) => (this.schema ??= this.introspect(connections, session))));
      return this.build(schema, connections);
    } catch (error) {
      this.forget();
      throw error;
    }
  }

  /** Passes on what `work` gives. If it fails as it would after a migration, the next call reads the schema again. */
  async watching<T>(work: Promise<T>): Promise<T> {
    return work.catch((error: unknown) => {
      if (error instanceof RowsmithError && error.code === 'DATABASE_ERROR') this.forget();
      throw error;
    });
  }

  /** Lends `work` as much of a `Database` as reading takes, on one connection. */
  read<T>(known: Known, transaction: AppTransaction | null, work: (database: Database) => Promise<T>): Promise<T> {
    const lend = (session: Session) => {
      const database: Pick<Database, 'catalog' | 'dialect' | 'timezone' | 'read' | 'run'> = {
        catalog: () => Promise.resolve(known.catalog),
        dialect: known.connections.dialect,
        timezone: this.config.timezone ?? this.timezone,
        read: (reading) => inTurn(session, () => reading(session)),
        run: (statement: Sql) => inTurn(session, () => session.run(statement)),
      };
      // After a failure, statements may still be waiting for their turn on the connection.
      return work(database as Database).finally(() => inTurn(session, () => Promise.resolve()));
    };
    return this.watching(known.connections.read(transaction, lend));
  }

  /** A date as Sequelize writes it. */
  spell({ connections }: Known, date: Date): string {
    if (Number.isNaN(date.getTime())) throw new RowsmithError('INVALID_VALUE', 'A Date is invalid.');
    return `${wallClock(date, this.timezone)}${date.toISOString().slice(-5, -1)}${connections.guest.zoneSuffix ?? ''}`;
  }

  private async introspect(connections: Connections, session: Session): Promise<Schema> {
    const { guest } = connections;
    const { info, dialect } = await this.engine.greet(session);
    connections.dialect = dialect;
    const tables = await this.engine.introspect(
      session,
      info,
      qualifiedTables(this.config, describeSequelize(this.app)),
    );
    return {
      info,
      tables,
      revive: await guest.reviver(
        this.app,
        session,
        tables.flatMap(({ columns }) => columns),
      ),
    };
  }

  private build(schema: Schema, connections: Connections): Known {
    const { app, config, built } = this;
    // Models and associations can be added at any time.
    const definitions = modelsOf(app)
      .map(({ associations }) => Object.keys(associations).length)
      .join();
    if (built?.schema === schema && built.config === config && built.definitions === definitions) return built.known;
    const catalog = buildCatalog(schema.tables, config, undefined, describe(app));
    const mistakes = catalog.mistakes.filter((mistake) => !needsPlugins(mistake)).map(({ message }) => message);
    if (mistakes.length > 0) throw new RowsmithError('INVALID_CONFIG', mistakes.join('\n'));
    // What is hidden in the dashboard is still the application's to read.
    for (const model of catalog.models) model.withholdsHidden = false;
    this.built = { schema, config, definitions, known: { ...schema, catalog, connections } };
    return this.built.known;
  }
}

export function findModel(catalog: Catalog, model: ModelClass): Model | undefined {
  return tableNamesOf(model)
    .map((name) => catalog.findTable(name))
    .find(Boolean);
}

export function requireModel(host: Host, { catalog }: Known, model: ModelClass): Model {
  const found = findModel(catalog, model);
  if (found) return found;
  host.forget();
  throw new RowsmithError(
    'NOT_FOUND',
    `The database has no table "${tableNamesOf(model)[0] ?? ''}" for ${model.name}.`,
  );
}
