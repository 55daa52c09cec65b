import { messageOf } from '../../base/errors/errors';
import { EMPTY, identifier, join, raw, sql, type Sql } from '../../base/sql/fragment';
import { defaultsToNow, familyOf } from '../../base/syntax/column-types';
import type { Cell } from '../../base/values/types';
import { nameList } from '../../engine/contract/writes';
import { configError } from '../../model/catalog/config';
import { tableName } from '../../model/types/lookup';
import type { Column, Model } from '../../model/types/types';
import { fitValue, type WriteTarget } from '../../write/batch/fit';
import type { DeclaredColumn, DeclaredModel } from './declared';

export type TableName = Pick<Model, 'schema' | 'table'>;

/** The column that a declaration gives on this engine. */
export function columnOf(declared: DeclaredColumn, { writes }: WriteTarget): Column {
  const { name, nullable = false, values } = declared;
  return { ...writes.ddl.typeOf(declared), name, nullable, values, default: null };
}

/** No engine takes bound values in a definition. */
function literal(value: Cell, { kind }: Column, { dialect }: WriteTarget): Sql {
  // MySQL takes no character set in front of an enum's member, and the connection's own is that one.
  return raw(dialect.literal({ value, decimal: kind === 'decimal' }).replace(/^_utf8mb4/, ''));
}

function columnSql(declared: DeclaredColumn, target: WriteTarget): Sql {
  const ddl = target.writes.ddl;
  const [column, name] = [columnOf(declared, target), identifier(declared.name)];
  const listed = familyOf(declared.type) === 'list';
  const fitted = (text: string) => literal(fitValue(text, column, target), column, target);
  const members =
    declared.values && join(declared.values.map((text) => (listed ? literal(text, column, target) : fitted(text))));
  const inType = listed && ddl.nativeLimits;
  if (inType && declared.values?.some((text) => text.endsWith(' '))) throw new Error('A member cannot end in a space.');

  const parts = [name, inType && members ? sql`${raw(column.type)}(${members})` : raw(column.type)];
  parts.push(column.nullable ? sql`NULL` : sql`NOT NULL`);
  if (declared.autoIncrement) parts.push(ddl.numbered);
  if (defaultsToNow(declared)) parts.push(sql`DEFAULT ${ddl.now(declared)}`);
  else if (declared.default !== undefined) parts.push(sql`DEFAULT ${ddl.constant(fitted(declared.default), column)}`);
  if (declared.unique) parts.push(sql`UNIQUE`);
  if (members && !inType && declared.type !== 'set') parts.push(sql`CHECK (${name} ${ddl.oneOf(members)})`);
  else if (declared.unsigned && !declared.autoIncrement && !ddl.nativeLimits) parts.push(sql`CHECK (${name} >= 0)`);
  return join(parts, ' ');
}

function checkName(name: string, { writes }: WriteTarget): void {
  const problem = name === '' || name.includes('\0') ? 'is empty or holds a NUL' : writes.ddl.nameProblem(name);
  if (problem) throw new Error(`The name ${problem}.`);
}

/** Gives a mistake its place in `rowsmith.json`. */
function placed<T>(path: string[], work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw configError(['models', ...path], messageOf(error));
  }
}

function definitionOf(model: string, column: DeclaredColumn, target: WriteTarget): Sql {
  return placed([model, 'columns', column.name], () => {
    checkName(column.name, target);
    return columnSql(column, target);
  });
}

export function createTable({ name, columns }: DeclaredModel, table: TableName, target: WriteTarget): Sql {
  const key = columns.filter(({ primary }) => primary);
  const numbered = key.some(({ autoIncrement }) => autoIncrement);
  placed([name], () => {
    checkName(table.table, target);
    if (columns.length === 0) throw new Error('A table needs a column.');
    if (numbered && key.length > 1) throw new Error('A column that is "ai" must be the whole primary key.');
  });
  const lines = columns.map((column) => definitionOf(name, column, target));
  const primary =
    key.length > 0 && !numbered ? sql`,\n  PRIMARY KEY (${nameList(key.map((part) => part.name))})` : EMPTY;
  return sql`CREATE TABLE ${tableName(table)} (\n  ${join(lines, ',\n  ')}${primary}\n)`;
}

export function addColumn(model: Model, column: DeclaredColumn, target: WriteTarget): Sql[] {
  const apart = column.unique && !target.writes.ddl.addsAnyColumn;
  const definition = definitionOf(model.name, apart ? { ...column, unique: false } : column, target);
  const index = identifier(`${model.table}_${column.name}_unique`);
  return [
    sql`ALTER TABLE ${tableName(model)} ADD COLUMN ${definition}`,
    ...(apart ? [sql`CREATE UNIQUE INDEX ${index} ON ${tableName(model)} (${identifier(column.name)})`] : []),
  ];
}
