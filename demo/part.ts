import type { Database, Statement } from 'better-sqlite3';
import type { Random } from './random';

/** Moments and durations are in seconds. */
export const HOUR = 3600;
export const DAY = 24 * HOUR;
/** How long the shop has been trading. */
export const AGE = 1100 * DAY;

type ColumnValues = Record<string, string | number | Buffer | null>;

export interface FillContext {
  database: Database;
  /** Seeded for this part alone, so that a new part leaves the others' rows as they were. */
  random: Random;
  now: number;
  /** Inserts a row and gives its id. All rows of one table must have the same keys, in the same order. */
  insert: (table: string, row: ColumnValues) => number;
}

/** Some tables of the demo, with their rows. It may read what earlier parts wrote. */
export interface Part {
  name: string;
  schema?: string;
  fill(context: FillContext): void;
}

export function inserterFor(database: Database): FillContext['insert'] {
  const statements = new Map<string, Statement>();
  return (table, row) => {
    let statement = statements.get(table);
    if (!statement) {
      const columns = Object.keys(row);
      statement = database.prepare(
        `INSERT INTO ${table} (${columns.join()}) VALUES (${columns.map(() => '?').join()})`,
      );
      statements.set(table, statement);
    }
    return Number(statement.run(Object.values(row)).lastInsertRowid);
  };
}

/** A moment as Laravel stores it, in UTC. */
export function stamp(moment: number): string {
  return new Date(moment * 1000).toISOString().slice(0, 19).replace('T', ' ');
}

export function timestamps(created: number, updated = created): ColumnValues {
  return { created_at: stamp(created), updated_at: stamp(updated) };
}

export function slugOf(text: string): string {
  const plain = text.toLowerCase().replaceAll('ø', 'o').replaceAll('ł', 'l').normalize('NFD');
  return plain
    .replace(/[\p{M}']/gu, '')
    .replace(/[^a-z0-9]+/g, '-')
    .replace(/^-|-$/g, '');
}
