import { RowsmithError } from '../../../base/errors/errors';
import type { Column, ForeignKey, Table } from '../../../model/types/types';
import { emptyTable, entryNamed } from '../../contract/driver';
import type { Session } from '../../contract/session';
import { restrictToList } from '../check-list';
import * as catalog from './catalog-sql';
import { parseDefinition, parseIndex, type Definition } from './definition';
import { parseType } from './types';

/** By lower-case name, because a foreign key may spell its table in any case. */
type Tables = Map<string, Table>;

const fold = (name: string) => name.toLowerCase();
const hasRowid = (definition: string) => !/\bwithout\s+rowid\b[^)]*$/i.test(definition);

/** One broken view fails the whole statement, so a failing list is halved until the culprit stands alone. */
async function readColumns(session: Session, tables: Table[]): Promise<catalog.ColumnRow[]> {
  try {
    return await session.records<catalog.ColumnRow>(catalog.columnsOf(tables.map(({ name }) => name)));
  } catch (error) {
    const [first] = tables;
    if (!first || !(error instanceof RowsmithError) || error.code !== 'DATABASE_ERROR') throw error;
    if (tables.length === 1) {
      first.problem = error.message;
      return [];
    }
    const half = tables.length >> 1;
    return [
      ...(await readColumns(session, tables.slice(0, half))),
      ...(await readColumns(session, tables.slice(half))),
    ];
  }
}

function toColumn(row: catalog.ColumnRow, definition: Definition): Column {
  const name = fold(row.name);
  const column: Column = {
    name: row.name,
    ...parseType(row.type),
    nullable: !row.required,
    default: row.fallback?.toUpperCase() === 'NULL' ? null : row.fallback,
    generated: row.hidden > 1n ? (definition.generated.get(name) ?? '') : undefined,
    collation: definition.collations.get(name),
  };
  restrictToList(column, definition.lists.get(name));
  return column;
}

function addColumns(table: Table, rows: catalog.ColumnRow[], text: string): void {
  const definition = parseDefinition(table.kind === 'table' ? text : '');
  table.columns = rows.filter(({ hidden }) => hidden !== 1n).map((row) => toColumn(row, definition));

  const collationOf = (part: string) => definition.collations.get(fold(part)) ?? 'binary';
  for (const index of table.indexes)
    if (index.columns.every((part, at) => index.collations?.[at] === collationOf(part))) index.collations = undefined;
  // A lone INTEGER PRIMARY KEY is the row id itself, and so has no index.
  const keyName = rows.find(({ keyPosition }) => keyPosition > 0n)?.name;
  const key = table.columns.find(({ name }) => name === keyName);
  if (!key || table.indexes.some(({ primary }) => primary)) return;
  Object.assign(key, { autoIncrement: true, nullable: false });
  table.indexes.push({ name: 'PRIMARY', columns: [key.name], unique: true, primary: true, partial: false });
}

function addForeignKey(tables: Tables, row: catalog.ForeignKeyRow): void {
  const [table, target] = [tables.get(fold(row.owner)), tables.get(fold(row.target))];
  const { onDelete, onUpdate } = row;
  const name = `${row.owner}_fk_${row.id}`;
  const blank: ForeignKey = {
    name,
    columns: [],
    model: target?.name ?? row.target,
    references: [],
    onDelete,
    onUpdate,
  };
  const key = entryNamed(table?.foreignKeys ?? [], name, () => blank);
  const part = row.targetPart ?? target?.indexes.find(({ primary }) => primary)?.columns[key.columns.length] ?? '';
  key.columns.push(row.part);
  key.references.push(target?.columns.find((column) => fold(column.name) === fold(part))?.name ?? part);
}

export async function introspect(session: Session): Promise<Table[]> {
  const objects = await session.records<catalog.ObjectRow>(catalog.OBJECTS);
  const tables: Tables = new Map();
  for (const { type, name } of objects) {
    if (type !== 'trigger') tables.set(fold(name), emptyTable({ name, table: name, kind: type }));
  }

  for (const row of await session.records<catalog.IndexRow>(catalog.INDEXES)) {
    const { name } = row;
    const traits = { unique: row.unique > 0n, primary: row.origin === 'pk', partial: row.partial > 0n };
    const index = entryNamed(tables.get(fold(row.owner))?.indexes ?? [], name, () => ({
      name,
      columns: [],
      ...traits,
    }));
    const spelled = row.definition === null ? undefined : parseIndex(row.definition);
    index.columns.push(row.part ?? spelled?.parts[index.columns.length] ?? '(expression)');
    (index.collations ??= []).push(row.collation);
    index.where = spelled?.where;
    index.partial ||= row.part === null;
  }
  const columns = new Map<string, catalog.ColumnRow[]>();
  for (const row of await readColumns(session, [...tables.values()])) {
    columns.set(row.owner, [...(columns.get(row.owner) ?? []), row]);
  }
  for (const { type, name, owner, definition } of objects) {
    const table = tables.get(fold(owner));
    if (type === 'trigger') table?.triggers.push(name);
    else if (table) addColumns(table, columns.get(name) ?? [], definition);
  }
  for (const row of await session.records<catalog.ForeignKeyRow>(catalog.FOREIGN_KEYS)) addForeignKey(tables, row);

  const stored = objects.filter((row) => row.stored).map((row) => ({ ...row, hasRowid: hasRowid(row.definition) }));
  // Estimates are a nicety: one damaged table must not keep the others from opening.
  const estimates = await session.run(catalog.estimatesOf(stored)).catch(() => undefined);
  stored.forEach(({ name }, index) => {
    const [table, estimate] = [tables.get(fold(name)), estimates?.rows[index]?.[0]];
    if (table && typeof estimate === 'bigint') table.estimate = Number(estimate);
  });
  return [...tables.values()];
}
