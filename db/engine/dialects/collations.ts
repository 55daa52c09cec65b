import type { Column, Model } from '../../model/types/types';
import type { Collator } from '../contract/collator';
import type { Session } from '../contract/session';
import { mysqlCollator } from './mysql/collation';
import { postgresCollator } from './postgres/collation';
import { sqliteCollator } from './sqlite/collation';

const COLLATORS = { mysql: mysqlCollator, postgres: postgresCollator, sqlite: sqliteCollator };

/** Null for a column whose texts are equal only to themselves. */
export async function collatorOf(session: Session, model: Model, column: Column): Promise<Collator | null> {
  return COLLATORS[session.dialect.engine](session, model, column);
}
