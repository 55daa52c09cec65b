import type { Column, ReferentialAction, Table } from '../../../model/types/types';
import { emptyTable } from '../../contract/driver';
import type { Session } from '../../contract/session';
import { restrictToList, STRING } from '../check-list';
import * as catalog from './catalog-sql';
import { parseType } from './types';

const ACTIONS: Record<string, ReferentialAction> = { c: 'CASCADE', n: 'SET NULL', d: 'SET DEFAULT', r: 'RESTRICT' };
const MEMBER = String.raw`\(?${STRING}::[\w ]+(?:\)::text)?`;
const ONE_OF = new RegExp(
  String.raw`^CHECK \(\(\(?(?:\w+|"[^"]+")(?:\)::text)? = ANY \(\(?ARRAY\[(${MEMBER}(?:, ${MEMBER})*)\](?:\)::text\[\])?\)\)\)$`,
);

const list = (json: string) => JSON.parse(json) as string[];

function problemOf({ reachable, populated, schema }: catalog.TableRow): string | null {
  if (!reachable) return `This account may not use the schema "${schema}".`;
  return populated ? null : 'This materialized view has not been filled yet. Refresh it first.';
}

function toTable(row: catalog.TableRow): Table {
  const unseen = (['rows', 'columns'] as const).filter((part) => (part === 'rows' ? row.hidesRows : row.hidesColumns));
  return emptyTable({
    name: row.home ? row.name : `${row.schema}.${row.name}`,
    table: row.name,
    schema: row.home ? null : row.schema,
    qualifiedName: row.home ? `${row.schema}.${row.name}` : undefined,
    kind: row.kind === 'v' || row.kind === 'm' ? 'view' : 'table',
    estimate: row.estimate,
    size: row.size > 0 ? row.size : null,
    problem: problemOf(row),
    deleteDenied: !row.deletable || undefined,
    unseen: unseen.length > 0 ? unseen : undefined,
    comment: row.comment ?? undefined,
  });
}

function toColumn(row: catalog.ColumnRow): Column {
  const denied = (['insert', 'update'] as const).filter((right) => !row[right]);
  return {
    name: row.name,
    ...(row.members ? { kind: 'enum', type: row.type, values: list(row.members) } : parseType(row.type, row.base)),
    nullable: !row.required,
    default: row.generated ? null : row.expression,
    generated: row.generated ? (row.expression ?? '') : undefined,
    autoIncrement: row.identity || row.expression?.startsWith('nextval(') || undefined,
    denied: denied.length > 0 ? denied : undefined,
    comment: row.comment ?? undefined,
  };
}

/** Notes which tables are partitions of others, or inherit from them. */
function linkFamilies(rows: catalog.TableRow[], tables: Map<string, Table>): void {
  const parents = new Map(rows.map((row) => [row.id, list(row.parents ?? '[]')]));
  const counted = new Set(rows.filter(({ estimate }) => estimate !== null).map(({ id }) => id));
  for (const { id, partition } of rows) {
    const table = tables.get(id) as Table;
    const above = new Set(parents.get(id));
    // The set grows as it is walked.
    for (const parentId of above) for (const next of parents.get(parentId) ?? []) above.add(next);
    const ancestors = [...above].flatMap((parentId) => tables.get(parentId) ?? []);
    const [parent, [parentId = '']] = [ancestors[0], above];
    if (!parent) continue;
    table.ancestors = ancestors.map(({ name }) => name);
    if (!partition) {
      for (const ancestor of ancestors) (ancestor.inheritedBy ??= []).push(table.name);
      continue;
    }
    table.partitionOf = parent.name;
    // A partitioned table has statistics of its own only after a manual ANALYZE.
    if (!counted.has(parentId)) parent.estimate = (parent.estimate ?? 0) + (table.estimate ?? 0);
  }
}

function addForeignKey(tables: Map<string, Table>, row: catalog.ForeignKeyRow): void {
  const table = tables.get(row.owner);
  if (!table) return;
  const kind = row.unenforced ? 'unenforcedKeys' : row.period ? 'periodKeys' : 'foreignKeys';
  // Without its check, a period key says nothing that a relation could use.
  if (row.unenforced && row.period) return;
  (table[kind] ??= []).push({
    name: row.name,
    columns: list(row.columns),
    model: tables.get(row.target)?.name ?? '',
    references: list(row.references),
    onDelete: ACTIONS[row.onDelete] ?? 'NO ACTION',
    onUpdate: ACTIONS[row.onUpdate] ?? 'NO ACTION',
    setOnDelete: row.setOnDelete === null ? undefined : list(row.setOnDelete),
  });
}

export async function introspect(session: Session): Promise<Table[]> {
  const tableRows = await session.records<catalog.TableRow>(catalog.TABLES);
  const tables = new Map(tableRows.map((row) => [row.id, toTable(row)]));

  linkFamilies(tableRows, tables);
  for (const row of await session.records<catalog.ColumnRow>(catalog.COLUMNS)) {
    tables.get(row.owner)?.columns.push(toColumn(row));
  }
  for (const row of await session.records<catalog.IndexRow>(catalog.INDEXES)) {
    const { owner, columns, where, deferrable, inexact, ...index } = row;
    const rare = { where: where ?? undefined, deferrable: deferrable || undefined, inexact: inexact || undefined };
    tables.get(owner)?.indexes.push({ ...index, ...rare, columns: list(columns) });
  }
  for (const row of await session.records<catalog.ForeignKeyRow>(catalog.FOREIGN_KEYS)) addForeignKey(tables, row);
  type Named = Record<'owner' | 'name', string>;
  for (const { owner, name, clause } of await session.records<Named & { clause: string }>(catalog.CHECKS)) {
    const column = tables.get(owner)?.columns.find((column) => column.name === name);
    restrictToList(column, ONE_OF.exec(clause)?.[1]);
  }
  const byName = new Map([...tables.values()].map((table) => [table.name, table]));
  for (const { owner, name, perStatement } of await session.records<Named & { perStatement: boolean }>(
    catalog.TRIGGERS,
  )) {
    const table = tables.get(owner);
    if (table && perStatement) table.statementTriggers = true;
    // A write to a partitioned table fires the triggers of its partitions.
    const above = table?.partitionOf ? (table.ancestors ?? []).map((parent) => byName.get(parent)) : [];
    for (const fired of [table, ...above]) if (!fired?.triggers.includes(name)) fired?.triggers.push(name);
  }
  for (const table of tables.values()) {
    if (table.columns.length === 0) table.problem ??= 'This account may not read it.';
  }
  return [...tables.values()];
}
