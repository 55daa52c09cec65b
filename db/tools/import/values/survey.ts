import { hasPlainPoint, possibleMarks, withAsciiDigits } from '../../../base/values/spelled-numbers';
import type { Value } from '../../../base/values/types';
import { fieldText } from '../files/header';
import { isBlank, type SourceRow, type Table } from '../files/table';
import type { DateOrder, DecimalMark } from '../types';
import { possibleOrders } from './dates';

const SAMPLES = 3;
/** No number or date with a doubtful spelling is longer. */
const LONGEST = 60;
/** Digits around a mark are doubtful, unless they start as an ISO date does. */
const MARKED = /\d[./-]\s?\d|[.,]\d/;
const ISO_DATE = /^\d{4}-\d\d-\d\d/;
const TOTALS = /^(?:(?:grand |sub-?)?totals?|sum):?$/i;

/** What a column's values say about one choice of spelling. */
export interface Evidence<Choice extends string> {
  /** How many values can be read in just this way. */
  only: Partial<Record<Choice, number>>;
  /** The first value that can be read in several. */
  open?: { line: number; text: string; choices: Choice[] };
}

export interface ColumnSurvey {
  samples: Value[];
  decimal: Evidence<DecimalMark>;
  dateOrder: Evidence<DateOrder>;
}

export interface Survey {
  rows: number;
  /** Of the first rows only. */
  partial: boolean;
  /** The line of the last row, if that looks like a spreadsheet's totals. */
  totalsLine?: number;
  columns: ColumnSurvey[];
}

function weigh<Choice extends string>(evidence: Evidence<Choice>, choices: Choice[], line: number, text: string) {
  const choice = choices[0];
  if (choices.length > 1) evidence.open ??= { line, text, choices };
  else if (choice !== undefined) evidence.only[choice] = (evidence.only[choice] ?? 0) + 1;
}

function surveyColumn({ samples, decimal, dateOrder }: ColumnSurvey, rows: SourceRow[], index: number): void {
  let clear: string | undefined;
  for (const { line, fields, problem } of rows) {
    const given = fields[index];
    const field = typeof given === 'string' && given.charCodeAt(0) > 0xff00 ? withAsciiDigits(given) : given;
    if (problem !== undefined) continue;
    if (samples.length < SAMPLES && !isBlank(field)) samples.push(fieldText(given).slice(0, 100));
    if (typeof field !== 'string' || field.length > LONGEST || field === clear) continue;
    if (!MARKED.test(field) || ISO_DATE.test(field)) clear = field;
    else if (hasPlainPoint(field)) decimal.only['.'] = (decimal.only['.'] ?? 0) + 1;
    else {
      const text = field.trim();
      weigh(decimal, possibleMarks(text), line, text);
      weigh(dateOrder, possibleOrders(text), line, text);
    }
  }
}

/** Adds up what rows say, as they come. */
export class Surveyor {
  count = 0;
  private readonly columns: ColumnSurvey[];
  private last: SourceRow | undefined;

  constructor(headers: string[]) {
    this.columns = headers.map(() => ({ samples: [], decimal: { only: {} }, dateOrder: { only: {} } }));
  }

  add(rows: SourceRow[]): void {
    this.count += rows.length;
    this.last = rows.at(-1) ?? this.last;
    this.columns.forEach((column, index) => surveyColumn(column, rows, index));
  }

  survey(partial: boolean): Survey {
    const { count, columns, last } = this;
    const isTotals = count > 1 && TOTALS.test(fieldText(last?.fields.find((field) => !isBlank(field))).trim());
    return { rows: count, partial, totalsLine: isTotals && !partial ? last?.line : undefined, columns };
  }
}

/** Without `enough` it reads the whole file, since the value that settles a column's format may be the last. */
export async function surveyTable({ headers, rows }: Table, signal?: AbortSignal, enough = Infinity): Promise<Survey> {
  const surveyor = new Surveyor(headers);
  for await (const batch of rows()) {
    signal?.throwIfAborted();
    if (surveyor.count >= enough) return surveyor.survey(true);
    surveyor.add(batch);
  }
  return surveyor.survey(false);
}
