import { RowsmithError } from '../../base/errors/errors';
import { bind, join, raw, sql, type Sql } from '../../base/sql/fragment';
import { sameNumber } from '../../base/values/digits';
import { isGeometry } from '../../base/values/geometry/shapes';
import { quoted } from '../../base/values/input';
import { isMoney } from '../../base/values/money';
import type { Cell } from '../../base/values/types';
import { amountSql } from '../../engine/dialects/postgres/money';
import type { Column } from '../../model/types/types';
import type { DraftBase } from './boundary';

/** How the server is asked for values of a type that only it can read. */
interface Reading {
  /** Gives a row for each text, which starts with what the column would hold. */
  statement(texts: string[]): Sql;
  /** Why that is no longer the same value. */
  problem?(text: string, row: Cell[]): string | null | undefined;
}

const TEXTS_A_STATEMENT = 1000;

const valuesOf = (values: Sql[]) => sql`(VALUES ${join(values.map((value) => sql`(${value})`))}) AS given (value)`;
const textsOf = (texts: string[]) => valuesOf(texts.map((text) => sql`${bind(text)}::text`));

const moneyReading = ({ type }: Column): Reading => ({
  statement: (texts) =>
    sql`SELECT value::money::${raw(type)}, value::money::numeric, value FROM ${valuesOf(texts.map((text) => amountSql(text)))}`,
  problem: (text, [stored, kept, meant]) =>
    sameNumber(String(kept), String(meant)) ? null : `${quoted(text)} would be rounded to ${String(stored)}.`,
});

/** `interval(0)` and `interval day` drop what is finer. */
const intervalReading = ({ type }: Column): Reading => ({
  statement: (texts) => sql`SELECT value::${raw(type)}, value::${raw(type)} = value::interval FROM ${textsOf(texts)}`,
  problem: (text, [stored, same]) => (same ? null : `${quoted(text)} would be cut to ${String(stored)} by ${type}.`),
});

function readingOf({ writes }: DraftBase, column: Column): Reading | null {
  const { base } = column;
  if (isMoney(column)) return moneyReading(column);
  if (base !== undefined && /^interval[ (].*(?<!\])$/.test(base)) return intervalReading(column);
  // PostGIS refuses what a column's shape or SRID does not allow, and cuts nothing.
  if (base !== undefined && isGeometry(column))
    return { statement: (texts) => sql`SELECT value::${raw(column.type)} FROM ${textsOf(texts)}` };
  if (!writes.castTexts?.(column, [])) return null;
  return {
    statement: (texts) => writes.castTexts?.(column, texts) as Sql,
    problem: (text, [stored]) => (typeof stored === 'string' ? writes.castProblem?.(text, stored) : null),
  };
}

/** A list that fails is halved to find the texts at fault. */
async function ask(
  draft: DraftBase,
  column: Column,
  reading: Reading,
  texts: string[],
): Promise<(Cell | RowsmithError)[]> {
  const guard = (step: Sql) => (draft.writes.failureEndsTransaction ? draft.session.run(step) : null);
  await guard(sql`SAVEPOINT casting`);
  try {
    const { rows } = await draft.session.run(reading.statement(texts));
    await guard(sql`RELEASE SAVEPOINT casting`);
    return rows.map((row, at) => {
      const problem = reading.problem?.(texts[at] ?? '', row);
      return problem ? new RowsmithError('INVALID_VALUE', problem) : (row[0] ?? null);
    });
  } catch (error) {
    if (!(error instanceof RowsmithError) || !['DATABASE_ERROR', 'CONSTRAINT'].includes(error.code)) throw error;
    await guard(sql`ROLLBACK TO SAVEPOINT casting`);
    if (texts.length === 1)
      return [new RowsmithError('INVALID_VALUE', `The database cannot read it as ${column.type}: ${error.message}.`)];
    const half = texts.length >> 1;
    const first = await ask(draft, column, reading, texts.slice(0, half));
    return [...first, ...(await ask(draft, column, reading, texts.slice(half)))];
  }
}

/** Lets the server read the texts among these, where only it knows the column's type. */
export async function readByServer(draft: DraftBase, column: Column, cells: (Cell | RowsmithError)[]) {
  const reading = readingOf(draft, column);
  if (!reading) return cells;
  const texts = [...new Set(cells.filter((cell) => typeof cell === 'string'))];
  const byText = new Map<string, Cell | RowsmithError>();
  for (let start = 0; start < texts.length; start += TEXTS_A_STATEMENT) {
    const piece = texts.slice(start, start + TEXTS_A_STATEMENT);
    const results = await ask(draft, column, reading, piece);
    piece.forEach((text, index) => byText.set(text, results[index] ?? null));
  }
  return cells.map((cell) => (typeof cell === 'string' ? (byText.get(cell) ?? null) : cell));
}
