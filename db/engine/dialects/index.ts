import type { Engine } from '../../base/sql/tokens';
import type { Driver } from '../contract/driver';

/** Loads only the client that is needed. */
export async function loadDriver(engine: Engine): Promise<Driver> {
  switch (engine) {
    case 'mysql':
      return (await import('./mysql/driver')).mysqlDriver;
    case 'postgres':
      return (await import('./postgres/driver')).postgresDriver;
    case 'sqlite':
      return (await import('./sqlite/driver')).sqliteDriver;
  }
}
