import { bind, sql } from '../../../base/sql/fragment';
import type { Kind } from '../../../base/values/types';
import type { Column, ForeignKey, Table } from '../../../model/types/types';
import { emptyTable, entryNamed, type ServerInfo } from '../../contract/driver';
import type { Session } from '../../contract/session';
import * as catalog from './catalog-sql';
import { limitsOf, readGrants } from './grants';
import { constantOf, expressionOf } from './stored-sql';
import { parseType } from './types';

const NOT_TRANSACTIONAL = /^(?:MyISAM|MRG_MyISAM|Aria|MEMORY|CSV|ARCHIVE|BLACKHOLE)$/i;

function toTable(row: catalog.TableRow, schema: string | null, info: ServerInfo): Table {
  const isView = row.type.endsWith('VIEW');
  // Where a view or a table cannot be opened, the server puts its error in the comment.
  const broken = isView ? row.comment !== 'VIEW' : row.engine === null;
  return emptyTable({
    name: schema === null ? row.name : `${schema}.${row.name}`,
    table: row.name,
    schema,
    qualifiedName: schema === null ? `${info.database}.${row.name}` : undefined,
    kind: isView ? 'view' : 'table',
    estimate: row.estimate === null ? null : Number(row.estimate),
    size: row.size === null ? null : Number(row.size),
    transactional: !NOT_TRANSACTIONAL.test(row.engine ?? ''),
    versioned: row.type === 'SYSTEM VERSIONED' || undefined,
    problem: broken && row.comment ? row.comment : null,
    comment: isView || broken || !row.comment ? undefined : row.comment,
  });
}

function defaultOf({ fallback, extra }: catalog.ColumnRow, kind: Kind, isMariaDb: boolean): string | null {
  if (isMariaDb || fallback === null) return fallback === 'NULL' ? null : fallback;
  const isClock = kind === 'datetime' && fallback.startsWith('CURRENT_TIMESTAMP');
  return isClock || extra.includes('DEFAULT_GENERATED') ? expressionOf(fallback) : constantOf(fallback, kind);
}

function toColumn(row: catalog.ColumnRow, isMariaDb: boolean): Column {
  const type = parseType(row.type, row.length === null ? undefined : Number(row.length));
  const expression = isMariaDb ? (row.expression ?? '') : expressionOf(row.expression ?? '');
  const denied = (['insert', 'update'] as const).filter((right) => !row.privileges.includes(right));
  return {
    name: row.name,
    ...type,
    nullable: row.nullable === 'YES',
    default: defaultOf(row, type.kind, isMariaDb),
    generated: /(?:STORED|VIRTUAL) GENERATED/.test(row.extra) ? expression : undefined,
    autoIncrement: row.extra.includes('auto_increment') || undefined,
    stampedOnUpdate: row.extra.includes('on update') || undefined,
    denied: denied.length > 0 ? denied : undefined,
    collation: row.collation ?? undefined,
    comment: row.comment || undefined,
  };
}

/** `schema` is null for the connection's own database. */
async function readDatabase(session: Session, info: ServerInfo, schema: string | null): Promise<Table[]> {
  const database = schema === null ? sql`DATABASE()` : bind(schema);
  const isMariaDb = info.product === 'MariaDB';
  const tableRows = await session.records<catalog.TableRow>(catalog.tables(database));
  const tables = new Map(tableRows.map((row) => [row.name, toTable(row, schema, info)]));

  for (const row of await session.records<catalog.ColumnRow>(catalog.columns(database))) {
    if (row.privileges.includes('select')) tables.get(row.owner)?.columns.push(toColumn(row, isMariaDb));
  }
  for (const row of await session.records<catalog.IndexRow>(catalog.indexes(database))) {
    const { name } = row;
    // A versioned table adds this column to its unique keys. It is the same in every present row.
    const part = tables.get(row.owner)?.columns.find((column) => column.name === row.part);
    if (part?.generated === 'ROW END' && Number(row.repeats) === 0) continue;
    const traits = { unique: Number(row.repeats) === 0, primary: name === 'PRIMARY', partial: false };
    const index = entryNamed(tables.get(row.owner)?.indexes ?? [], name, () => ({ name, columns: [], ...traits }));
    index.columns.push(row.part ?? '(expression)');
    index.partial ||= row.part === null || (row.prefix !== null && !index.primary);
    if (row.part === null) index.inexact = true;
  }
  for (const row of await session.records<catalog.KeyColumnRow>(catalog.keyColumns(database))) {
    const { name } = row;
    const model = row.targetSchema === info.database ? row.target : `${row.targetSchema}.${row.target}`;
    const blank: ForeignKey = { name, columns: [], model, references: [], onDelete: 'RESTRICT', onUpdate: 'RESTRICT' };
    const key = entryNamed(tables.get(row.owner)?.foreignKeys ?? [], name, () => blank);
    key.columns.push(row.part);
    key.references.push(row.targetPart);
  }
  type Owned<Row> = Row & { owner: string };
  for (const { owner, ...rules } of await session.records<Owned<ForeignKey>>(catalog.keyRules(database))) {
    Object.assign(tables.get(owner)?.foreignKeys.find(({ name }) => name === rules.name) ?? {}, rules);
  }
  for (const { owner, name } of await session.records<Owned<{ name: string }>>(catalog.triggers(database))) {
    tables.get(owner)?.triggers.push(name);
  }
  // MariaDB's JSON is LONGTEXT with a check.
  const checks = isMariaDb ? await session.records<Owned<{ clause: string }>>(catalog.mariadbChecks(database)) : [];
  for (const { owner, clause } of checks) {
    const isChecked = ({ name }: Column) => clause === `json_valid(${session.dialect.quote(name)})`;
    const column = tables.get(owner)?.columns.find(isChecked);
    if (column?.type === 'longtext') Object.assign(column, { kind: 'json', type: 'json', length: undefined });
  }

  const grants = await readGrants(session);
  for (const table of tables.values()) {
    Object.assign(table, limitsOf(grants, info, schema ?? info.database, table.table));
    if (table.columns.length === 0) table.problem ??= 'This account may not read it.';
  }
  return [...tables.values()];
}

/**
 * Of another database only the tables that are led to are kept, with all that foreign keys tie to them: children too,
 * since the plan of a delete has to know what the server would take along.
 */
export async function introspect(session: Session, info: ServerInfo, wanted: string[] = []): Promise<Table[]> {
  const own = await readDatabase(session, info, null);
  const parentsOf = ({ foreignKeys }: Table) => foreignKeys.map(({ model }) => model);
  const isOwn = new Set(own.map(({ name }) => name));
  const kept = new Set([...wanted, ...own.flatMap(parentsOf)]);
  const read = new Set([info.database]);
  const others: Table[] = [];
  // The set grows as it is walked.
  for (const name of kept) {
    const [database = '', table] = name.split('.');
    if (table === undefined || isOwn.has(name)) continue;
    if (!read.has(database)) others.push(...(await readDatabase(session, info, database)));
    read.add(database);
    for (const other of others) {
      if (other.name === name) for (const parent of parentsOf(other)) kept.add(parent);
      else if (parentsOf(other).includes(name)) kept.add(other.name);
    }
  }
  return [...own, ...others.filter(({ name }) => kept.has(name))];
}
