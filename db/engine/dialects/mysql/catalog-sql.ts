import { sql, type Sql } from '../../../base/sql/fragment';

// Each view is read on its own: joining two of them makes MariaDB scan every database on the server.

export const tables = (
  database: Sql,
) => sql`SELECT TABLE_NAME AS name, TABLE_TYPE AS type, ENGINE AS engine, TABLE_ROWS AS estimate,
  DATA_LENGTH + INDEX_LENGTH AS size, TABLE_COMMENT AS comment
FROM information_schema.TABLES
WHERE TABLE_SCHEMA = ${database} AND TABLE_TYPE NOT IN ('SEQUENCE', 'TEMPORARY')`;

export interface TableRow {
  name: string;
  type: string;
  engine: string | null;
  estimate: bigint | string | null;
  size: bigint | string | null;
  comment: string | null;
}

export const columns = (
  database: Sql,
) => sql`SELECT TABLE_NAME AS owner, COLUMN_NAME AS name, CAST(COLUMN_TYPE AS CHAR) AS type,
  IS_NULLABLE AS nullable, CAST(COLUMN_DEFAULT AS CHAR) AS fallback, EXTRA AS extra,
  CAST(GENERATION_EXPRESSION AS CHAR) AS expression, CHARACTER_MAXIMUM_LENGTH AS length, COLLATION_NAME AS collation,
  PRIVILEGES AS privileges, CAST(COLUMN_COMMENT AS CHAR) AS comment
FROM information_schema.COLUMNS
WHERE TABLE_SCHEMA = ${database}
ORDER BY ORDINAL_POSITION`;

export interface ColumnRow {
  owner: string;
  name: string;
  type: string;
  nullable: string;
  fallback: string | null;
  extra: string;
  expression: string | null;
  length: bigint | null;
  collation: string | null;
  privileges: string;
  comment: string;
}

export const indexes = (
  database: Sql,
) => sql`SELECT TABLE_NAME AS owner, INDEX_NAME AS name, NON_UNIQUE AS repeats, COLUMN_NAME AS part,
  SUB_PART AS prefix
FROM information_schema.STATISTICS
WHERE TABLE_SCHEMA = ${database}
ORDER BY SEQ_IN_INDEX`;

export interface IndexRow {
  owner: string;
  name: string;
  repeats: bigint | number;
  part: string | null;
  prefix: bigint | null;
}

export const keyColumns = (
  database: Sql,
) => sql`SELECT TABLE_NAME AS owner, CONSTRAINT_NAME AS name, COLUMN_NAME AS part,
  REFERENCED_TABLE_SCHEMA AS targetSchema, REFERENCED_TABLE_NAME AS target, REFERENCED_COLUMN_NAME AS targetPart
FROM information_schema.KEY_COLUMN_USAGE
WHERE TABLE_SCHEMA = ${database} AND REFERENCED_TABLE_NAME IS NOT NULL
ORDER BY ORDINAL_POSITION`;

export type KeyColumnRow = Record<'owner' | 'name' | 'part' | 'targetSchema' | 'target' | 'targetPart', string>;

export const keyRules = (
  database: Sql,
) => sql`SELECT TABLE_NAME AS owner, CONSTRAINT_NAME AS name, DELETE_RULE AS onDelete,
  UPDATE_RULE AS onUpdate
FROM information_schema.REFERENTIAL_CONSTRAINTS
WHERE CONSTRAINT_SCHEMA = ${database}`;

export const triggers = (database: Sql) => sql`SELECT EVENT_OBJECT_TABLE AS owner, TRIGGER_NAME AS name
FROM information_schema.TRIGGERS
WHERE EVENT_OBJECT_SCHEMA = ${database}`;

export const mariadbChecks = (database: Sql) => sql`SELECT TABLE_NAME AS owner, CHECK_CLAUSE AS clause
FROM information_schema.CHECK_CONSTRAINTS
WHERE CONSTRAINT_SCHEMA = ${database}`;
