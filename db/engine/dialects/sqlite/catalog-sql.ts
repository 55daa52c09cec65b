import { bind, identifier, join, sql, type Sql } from '../../../base/sql/fragment';
import type { ReferentialAction } from '../../../model/types/types';

export const OBJECTS = sql`SELECT type, name, tbl_name AS owner, rootpage > 0 AS stored, sql AS definition
FROM sqlite_schema
WHERE type IN ('table', 'view', 'trigger') AND substr(name, 1, 7) <> 'sqlite_'`;

export interface ObjectRow {
  type: 'table' | 'view' | 'trigger';
  name: string;
  owner: string;
  /** False for views and virtual tables, which may fail to open. */
  stored: bigint | null;
  definition: string;
}

export function columnsOf(names: string[]): Sql {
  return sql`SELECT t.value AS owner, c.name, c.type, c."notnull" AS required, c.dflt_value AS fallback,
  c.pk AS keyPosition, c.hidden
FROM json_each(${bind(JSON.stringify(names))}) t, pragma_table_xinfo(t.value) c
ORDER BY t.key, c.cid`;
}

export interface ColumnRow {
  owner: string;
  name: string;
  type: string;
  required: bigint;
  fallback: string | null;
  keyPosition: bigint;
  /** 1: hidden in a virtual table. 2 and 3: generated. */
  hidden: bigint;
}

export const INDEXES = sql`SELECT t.name AS owner, i.name, i."unique", i.origin, i.partial, c.name AS part, lower(c.coll) AS collation,
  CASE WHEN i.partial OR c.name IS NULL THEN (SELECT sql FROM sqlite_schema WHERE name = i.name) END AS definition
FROM sqlite_schema t, pragma_index_list(t.name) i, pragma_index_xinfo(i.name) c
WHERE c.key AND t.type = 'table' AND t.rootpage > 0
ORDER BY c.seqno`;

export interface IndexRow {
  owner: string;
  name: string;
  unique: bigint;
  origin: string;
  partial: bigint;
  part: string | null;
  collation: string;
  /** Only where the columns do not say all. */
  definition: string | null;
}

export const FOREIGN_KEYS = sql`SELECT t.name AS owner, k.id, k."table" AS target, k."from" AS part,
  k."to" AS targetPart, k.on_delete AS onDelete, k.on_update AS onUpdate
FROM sqlite_schema t, pragma_foreign_key_list(t.name) k
WHERE t.type = 'table' AND t.rootpage > 0
ORDER BY k.seq`;

export interface ForeignKeyRow {
  owner: string;
  id: bigint;
  target: string;
  part: string;
  targetPart: string | null;
  onDelete: ReferentialAction;
  onUpdate: ReferentialAction;
}

/**
 * SQLite keeps no row counts. Small tables are counted, and a larger one is guessed from the span of its row ids,
 * unless that is more rows than the file could hold.
 */
export function estimatesOf(tables: { name: string; hasRowid: boolean }[]): Sql {
  const rows = tables.map(({ name, hasRowid }) => {
    const table = identifier(name);
    const span = sql`(SELECT MAX(_rowid_) FROM ${table}) - (SELECT MIN(_rowid_) FROM ${table}) + 1`;
    return sql`((SELECT COUNT(*) FROM (SELECT 1 FROM ${table} LIMIT 1000)), ${hasRowid ? span : sql`NULL`})`;
  });
  return sql`SELECT CASE WHEN column1 < 1000 THEN column1
  WHEN column2 < (SELECT page_count * page_size / 8 FROM pragma_page_count, pragma_page_size) THEN column2 END
FROM (VALUES ${join(rows)})`;
}
