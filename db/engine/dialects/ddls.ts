import type { Engine } from '../../base/sql/tokens';
import type { Ddl } from '../contract/ddl';
import { mysqlDdl } from './mysql/ddl';
import { postgresDdl } from './postgres/ddl';
import { sqliteDdl } from './sqlite/ddl';

export const DDL: Record<Engine, Ddl> = { mysql: mysqlDdl, postgres: postgresDdl, sqlite: sqliteDdl };
