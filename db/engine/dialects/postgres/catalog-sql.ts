import { sql } from '../../../base/sql/fragment';

const OURS = sql`SELECT c.oid FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
  WHERE c.relkind IN ('r', 'p', 'v', 'm', 'f') AND n.nspname !~ '^pg_' AND n.nspname <> 'information_schema'`;

// Sizes come from the statistics: asking for the real ones would wait for each table's lock.
export const TABLES = sql`SELECT c.oid::text AS id, n.nspname AS schema, n.nspname = current_schema() AS home,
  c.relname AS name, c.relkind AS kind, c.relispopulated AS populated,
  CASE WHEN c.reltuples > 0 THEN c.reltuples::float8 WHEN c.relkind IN ('r', 'm') THEN pg_stat_get_live_tuples(c.oid) END AS estimate,
  c.relpages::float8 * current_setting('block_size')::int AS size,
  has_schema_privilege(n.oid, 'USAGE') AS reachable, d.description AS comment,
  c.relispartition AS partition,
  (SELECT json_agg(i.inhparent::text ORDER BY i.inhseqno) FROM pg_inherits i WHERE i.inhrelid = c.oid) AS parents,
  c.relrowsecurity AND row_security_active(c.oid) AS "hidesRows",
  CASE WHEN has_table_privilege(c.oid, 'SELECT') THEN false ELSE EXISTS (SELECT FROM pg_attribute a
    WHERE a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped
      AND NOT has_column_privilege(c.oid, a.attnum, 'SELECT')) END AS "hidesColumns",
  has_table_privilege(c.oid, 'DELETE') AND has_any_column_privilege(c.oid, 'UPDATE') AS deletable
FROM pg_class c
JOIN pg_namespace n ON n.oid = c.relnamespace
LEFT JOIN pg_description d ON d.objoid = c.oid AND d.classoid = 'pg_class'::regclass AND d.objsubid = 0
WHERE c.oid IN (${OURS})`;

export interface TableRow {
  id: string;
  schema: string;
  home: boolean | null;
  name: string;
  kind: 'r' | 'p' | 'v' | 'm' | 'f';
  populated: boolean;
  estimate: number | null;
  size: number;
  reachable: boolean;
  comment: string | null;
  partition: boolean;
  parents: string | null;
  hidesRows: boolean;
  hidesColumns: boolean;
  /** Locking a row before it is deleted takes the right to update. */
  deletable: boolean;
}

export const COLUMNS = sql`WITH RECURSIVE domains AS (
  SELECT oid, typbasetype AS base, typtypmod AS modifier FROM pg_type WHERE typtype = 'd'
  UNION ALL
  SELECT d.oid, t.typbasetype, t.typtypmod FROM domains d JOIN pg_type t ON t.oid = d.base AND t.typtype = 'd'
), bases AS (
  SELECT d.* FROM domains d JOIN pg_type t ON t.oid = d.base AND t.typtype <> 'd'
), enums AS (
  SELECT enumtypid, json_agg(enumlabel ORDER BY enumsortorder) AS members FROM pg_enum GROUP BY enumtypid
)
SELECT a.attrelid::text AS owner, a.attname AS name, format_type(a.atttypid, a.atttypmod) AS type,
  format_type(coalesce(b.base, a.atttypid), coalesce(b.modifier, a.atttypmod)) AS base, e.members,
  a.attnotnull AS required, pg_get_expr(f.adbin, CASE WHEN a.attgenerated = '' THEN 0 ELSE f.adrelid END) AS expression,
  a.attgenerated <> '' AS generated, a.attidentity <> '' AS identity, d.description AS comment,
  has_column_privilege(a.attrelid, a.attnum, 'INSERT') AS insert, has_column_privilege(a.attrelid, a.attnum, 'UPDATE') AS update
FROM pg_attribute a
LEFT JOIN bases b ON b.oid = a.atttypid
LEFT JOIN enums e ON e.enumtypid = coalesce(b.base, a.atttypid)
LEFT JOIN pg_attrdef f ON f.adrelid = a.attrelid AND f.adnum = a.attnum
LEFT JOIN pg_description d ON d.objoid = a.attrelid AND d.classoid = 'pg_class'::regclass AND d.objsubid = a.attnum
WHERE a.attrelid IN (${OURS}) AND a.attnum > 0 AND NOT a.attisdropped
  AND has_column_privilege(a.attrelid, a.attnum, 'SELECT')
ORDER BY a.attnum`;

export interface ColumnRow {
  owner: string;
  name: string;
  type: string;
  /** The type under any domains. */
  base: string;
  members: string | null;
  required: boolean;
  expression: string | null;
  generated: boolean;
  identity: boolean;
  insert: boolean;
  update: boolean;
  comment: string | null;
}

export const INDEXES = sql`SELECT i.indrelid::text AS owner, c.relname AS name, i.indisunique AS "unique",
  i.indisprimary AS "primary", i.indpred IS NOT NULL OR i.indexprs IS NOT NULL OR NOT i.indisvalid AS partial,
  pg_get_expr(i.indpred, i.indrelid) AS "where", NOT i.indimmediate AS deferrable, NOT i.indisready AS inexact,
  (SELECT json_agg(coalesce(a.attname::text, pg_get_indexdef(i.indexrelid, k.n::int, true)) ORDER BY k.n)
    FROM unnest(i.indkey) WITH ORDINALITY k (number, n)
    LEFT JOIN pg_attribute a ON a.attrelid = i.indrelid AND a.attnum = k.number
    WHERE k.n <= i.indnkeyatts) AS columns
FROM pg_index i
JOIN pg_class c ON c.oid = i.indexrelid
WHERE i.indrelid IN (${OURS})`;

export interface IndexRow {
  owner: string;
  name: string;
  unique: boolean;
  primary: boolean;
  partial: boolean;
  where: string | null;
  deferrable: boolean;
  inexact: boolean;
  columns: string;
}

// A key to a partitioned table is repeated for each of its partitions. Those copies are left out. What only newer
// servers know of a key is read from its JSON, where an older one just lacks the field.
export const FOREIGN_KEYS = sql`SELECT k.conrelid::text AS owner, k.conname AS name, k.confrelid::text AS target,
  k.confdeltype AS "onDelete", k.confupdtype AS "onUpdate",
  bool_or(newer @> '{"conenforced": false}') AS unenforced, bool_or(newer @> '{"conperiod": true}') AS period,
  json_agg(mine.attname) FILTER (WHERE newer -> 'confdelsetcols' @> to_jsonb(pair.mine)) AS "setOnDelete",
  json_agg(mine.attname ORDER BY pair.n) AS columns, json_agg(theirs.attname ORDER BY pair.n) AS "references"
FROM pg_constraint k
CROSS JOIN to_jsonb(k) AS newer
CROSS JOIN unnest(k.conkey, k.confkey) WITH ORDINALITY pair (mine, theirs, n)
JOIN pg_attribute mine ON mine.attrelid = k.conrelid AND mine.attnum = pair.mine
JOIN pg_attribute theirs ON theirs.attrelid = k.confrelid AND theirs.attnum = pair.theirs
WHERE k.contype = 'f' AND NOT EXISTS (SELECT FROM pg_constraint p WHERE p.oid = k.conparentid AND p.conrelid = k.conrelid)
GROUP BY k.conrelid, k.conname, k.confrelid, k.confdeltype, k.confupdtype`;

export interface ForeignKeyRow extends Record<
  'owner' | 'name' | 'target' | 'onDelete' | 'onUpdate' | 'columns' | 'references',
  string
> {
  unenforced: boolean;
  period: boolean;
  setOnDelete: string | null;
}

export const CHECKS = sql`SELECT k.conrelid::text AS owner, a.attname AS name, pg_get_constraintdef(k.oid) AS clause
FROM pg_constraint k
JOIN pg_attribute a ON a.attrelid = k.conrelid AND a.attnum = k.conkey[1]
WHERE k.contype = 'c' AND k.convalidated AND cardinality(k.conkey) = 1
  AND a.atttypid IN ('text'::regtype, 'varchar'::regtype)`;

// A rule rewrites a statement, which to us is no different from a trigger.
export const TRIGGERS = sql`SELECT tgrelid::text AS owner, tgname AS name, tgtype & 1 = 0 AS "perStatement"
FROM pg_trigger WHERE NOT tgisinternal
UNION ALL
SELECT ev_class::text, rulename, true FROM pg_rewrite WHERE ev_type <> '1'`;
