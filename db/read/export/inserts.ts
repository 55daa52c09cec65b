import { RowsmithError } from '../../base/errors/errors';
import { identifier, join, raw, sql } from '../../base/sql/fragment';
import type { Cell, ValueType } from '../../base/values/types';
import type { Dialect } from '../../engine/contract/dialect';
import { inline } from '../../engine/contract/render';
import { tableName } from '../../model/types/lookup';
import type { Query } from '../query/compile';
import { bindCell } from '../query/matching';
import type { Layout } from './layout';

/** A statement ends once it is this long, well inside the smallest packet limit in use. */
const STATEMENT_LENGTH = 200_000;

function literal(cell: Cell, type: ValueType, dialect: Dialect): string {
  // As a number, it would be printed without its sign.
  const value = Object.is(cell, -0) && dialect.specialValues ? '-0' : cell;
  return inline(bindCell(value, type, dialect), dialect);
}

/**
 * Statements that put the rows into the model's table, as one transaction, so that a file cut short changes nothing.
 * It takes cells, because only they tell SQLite's text `0x31` from its blob.
 */
export function insertLayout({ model, outputs, scope, eager }: Query): Layout<Cell[]> {
  if (eager.length > 0) {
    const message = 'INSERT statements fill one table, so they cannot hold the related rows of "__with". Leave it out.';
    throw new RowsmithError('INVALID_QUERY', message);
  }
  const { dialect } = scope.context;
  const own = outputs.map(({ source, column }) => (source === scope.subject ? column : undefined));
  // Anything else is no row of that table, and keeps the names that it was given.
  const areRows = own.every((column, index) => column && own.indexOf(column) === index);
  const written = outputs.flatMap(({ name, type }, position) => {
    const column = areRows ? own[position] : undefined;
    return column?.generated === undefined ? [{ name: column?.name ?? name, type, position, column }] : [];
  });
  if (written.length === 0)
    throw new RowsmithError(
      'INVALID_QUERY',
      'Every column of this result is generated, so there is nothing to insert.',
    );

  const override = written.some(({ column }) => column?.autoIncrement) ? dialect.overrideIdentity : undefined;
  const names = join(written.map(({ name }) => identifier(name)));
  const start = inline(sql`INSERT INTO ${tableName(model)} (${names})${raw(override ?? '')} VALUES\n`, dialect);
  let length = Infinity;
  return {
    head: 'BEGIN',
    row(row) {
      const values = `(${written.map(({ position, type }) => literal(row[position] ?? null, type, dialect)).join(', ')})`;
      length += values.length;
      if (length <= STATEMENT_LENGTH) return `,\n${values}`;
      length = values.length;
      return `;\n${start}${values}`;
    },
    tail: () => ';\nCOMMIT;\n',
    broken: ';\nThe export failed here, and this file is incomplete;\n',
  };
}
