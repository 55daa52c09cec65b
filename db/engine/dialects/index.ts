import type { EngineName } from '../../base/sql/engine-traits';
import type { Engine } from '../contract/engine';
import { mysqlEngine } from './mysql/engine';
import { postgresEngine } from './postgres/engine';
import { sqliteEngine } from './sqlite/engine';

export const ENGINES: Record<EngineName, Engine> = {
  mysql: mysqlEngine,
  postgres: postgresEngine,
  sqlite: sqliteEngine,
};
