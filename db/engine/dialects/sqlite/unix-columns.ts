import { identifier, join, raw, sql, type Sql } from '../../../base/sql/fragment';
import { SIZES } from '../../../base/values/unix-time';
import type { Column, Table } from '../../../model/types/types';
import type { Session } from '../../contract/session';

/** So many rows are looked at from each end of a table, since the program that writes it may have changed its ways. */
const SAMPLE = raw(100);
const PRISMA = '_prisma_migrations';

/** How many of some values have each form. */
interface Forms {
  text: number;
  seconds: number;
  milliseconds: number;
}

const NONE: Forms = { text: 0, seconds: 0, milliseconds: 0 };

const numbersIn = ({ seconds, milliseconds }: Forms) => seconds + milliseconds;
const isEmpty = (forms: Forms) => forms.text + numbersIn(forms) === 0;
const favoursNumbers = (forms: Forms) => numbersIn(forms) > 0 && numbersIn(forms) >= forms.text;
const dateColumns = ({ columns }: Table) => columns.filter(({ kind }) => kind === 'datetime' || kind === 'date');

function total(all: Forms[]): Forms {
  const sum = (form: keyof Forms) => all.reduce((count, forms) => count + forms[form], 0);
  return { text: sum('text'), seconds: sum('seconds'), milliseconds: sum('milliseconds') };
}

/** The counts of text, seconds, milliseconds and round seconds. Other numbers, such as 20250615150640, tell nothing. */
function countsSql(value: Sql): Sql {
  const within = (least: number, end: number) =>
    sql`${value} < '' AND abs(${value} + 0.0) >= ${raw(least)} AND abs(${value} + 0.0) < ${raw(end)}`;
  const seconds = within(SIZES.seconds, SIZES.milliseconds);
  const tests = [
    sql`${value} GLOB '[0-9][0-9][0-9][0-9]-*'`,
    seconds,
    within(SIZES.milliseconds, SIZES.milliseconds * 1000),
    sql`${seconds} AND ${value} % 900000 = 0`,
  ];
  return sql`json_array(${join(tests.map((test) => sql`count(CASE WHEN ${test} THEN 1 END)`))})`;
}

function sampleSql(table: Table): Sql {
  const names = dateColumns(table).map(({ name }) => identifier(name));
  const rows = sql`SELECT ${join(names)} FROM ${identifier(table.table)}`;
  const key = table.indexes.find(({ primary }) => primary)?.columns ?? [];
  const backwards = key.length > 0 ? join(key.map((name) => sql`${identifier(name)} DESC`)) : sql`_rowid_ DESC`;
  return sql`((SELECT json_array(${join(names.map(countsSql))}) FROM (
  SELECT * FROM (${rows} LIMIT ${SAMPLE}) UNION ALL SELECT * FROM (${rows} ORDER BY ${backwards} LIMIT ${SAMPLE}))))`;
}

function formsOf([text = 0, seconds = 0, milliseconds = 0, round = 0]: number[]): Forms {
  // A birthday in January 1970 is as small as a count of seconds, but falls on a quarter of an hour of milliseconds.
  return { text, seconds: milliseconds > 0 ? seconds - round : seconds, milliseconds };
}

/** The forms of each date column of each table. A table that cannot be read has none, and does not stop the others. */
async function sample(session: Session, tables: Table[]): Promise<Forms[][]> {
  const rows = join([sql`(NULL)`, ...tables.map(sampleSql)]);
  const found = await session.run(sql`VALUES ${rows}`).catch(() => undefined);
  if (found) return found.rows.slice(1).map(([counts]) => (JSON.parse(String(counts)) as number[][]).map(formsOf));
  if (tables.length <= 1) return [[]];
  const half = tables.length >> 1;
  return [...(await sample(session, tables.slice(0, half))), ...(await sample(session, tables.slice(half)))];
}

function formsOfDefault({ default: expression }: Column): Forms {
  if (!/unixepoch|'%s'/i.test(expression ?? '')) return NONE;
  return /1000/.test(expression ?? '') ? { ...NONE, milliseconds: 1 } : { ...NONE, seconds: 1 };
}

/** `around` is what the column's table holds, or else the database. Prisma writes all of its dates in one way. */
function mark(column: Column, own: Forms, around: Forms, isPrisma: boolean): void {
  const hasNumbers = numbersIn(own) > 0;
  const writesNumbers = favoursNumbers(own) || (favoursNumbers(around) && (hasNumbers || isEmpty(own) || isPrisma));
  if (isEmpty(own)) column.unfilled = true;
  if (!hasNumbers && !writesNumbers) return;
  const { seconds, milliseconds } = hasNumbers ? own : around;
  column.unixTime = {
    unit: seconds > milliseconds ? 'seconds' : 'milliseconds',
    timeZone: 'UTC',
    bothUnits: (own.seconds > 0 && own.milliseconds > 0) || undefined,
    hasText: own.text > 0 || undefined,
    writesText: !writesNumbers || undefined,
  };
}

/** SQLite has no type for dates, so only their values tell which of its date columns hold Unix times. */
export async function markUnixColumns(session: Session, all: Table[]): Promise<void> {
  const dated = all.filter((table) => table.problem === null && dateColumns(table).length > 0);
  // A view may take any time to give its first row.
  const tables = dated.filter(({ kind }) => kind === 'table');
  const samples = await sample(session, tables);
  const isPrisma = all.some(({ name }) => name === PRISMA);
  const written = total(samples.filter((_forms, index) => tables[index]?.name !== PRISMA).flat());
  const inDatabase = isEmpty(written) && isPrisma ? { ...NONE, milliseconds: 1 } : written;

  tables.forEach((table, index) => {
    const inTable = total(samples[index] ?? []);
    dateColumns(table).forEach((column, place) => {
      const own = samples[index]?.[place] ?? NONE;
      mark(column, isEmpty(own) ? formsOfDefault(column) : own, isEmpty(inTable) ? inDatabase : inTable, isPrisma);
    });
  });

  // Which table's column a view shows is not known, so it is taken to hold any form that the tables do.
  if (numbersIn(written) === 0) return;
  for (const column of dated.filter(({ kind }) => kind === 'view').flatMap(dateColumns))
    mark(column, written, written, isPrisma);
}
