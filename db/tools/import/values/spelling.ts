import { isMoney, namesCurrency } from '../../../base/values/money';
import { readNumber } from '../../../base/values/spelled-numbers';
import type { Column } from '../../../model/types/types';
import type { Question, ReadOptions, Spelling } from '../types';
import { dayInWords, readMoment } from './dates';
import type { ColumnSurvey, Evidence } from './survey';

export function settingOf(column: Column): keyof Spelling | undefined {
  const { kind } = column;
  if (kind === 'integer' || kind === 'decimal' || kind === 'float' || isMoney(column)) return 'decimal';
  return kind === 'date' || kind === 'datetime' ? 'dateOrder' : undefined;
}

/** The choice that the values allow. Where they disagree, the commonest, unless some value could go either way. */
function proven<Choice extends string>({ only, open }: Evidence<Choice>): Choice | undefined {
  const votes = (Object.entries(only) as [Choice, number][]).sort((a, b) => b[1] - a[1]);
  return votes.length > 1 && open ? undefined : votes[0]?.[0];
}

/** The choice of the file's other columns, if they agree. */
function shared<Choice extends string>(others: Evidence<Choice>[]): Choice | undefined {
  const choices = new Set(others.flatMap(({ only }) => Object.keys(only) as Choice[]));
  return choices.size === 1 ? [...choices][0] : undefined;
}

/** They are what spreadsheets save where the comma is the decimal mark. */
const hasSemicolons = ({ delimiter }: ReadOptions) => delimiter?.startsWith(';');

/** What 1,234 or 1.234 means where no other value tells. */
function customaryMark(text: string, column: Column, file: ReadOptions): Spelling['decimal'] {
  if (hasSemicolons(file)) return undefined;
  if (column.kind === 'integer') return text.includes(',') ? '.' : undefined;
  return text.includes('.') ? '.' : undefined;
}

export interface Surveyed {
  column: Column;
  survey: ColumnSurvey;
}

/** How one column spells its values, going by those, then by `all` the columns. Failing that, what to ask. */
export function findSpelling(own: Surveyed, all: Surveyed[], file: ReadOptions): Spelling & { question?: Question } {
  const setting = settingOf(own.column);
  const alike = all.filter(({ column }) => settingOf(column) === setting).map(({ survey }) => survey);
  if (setting === undefined) return {};
  const undecided = Object.keys(own.survey[setting].only).length === 0;

  if (setting === 'decimal') {
    const { open } = own.survey.decimal;
    const others = shared(alike.map((other) => other.decimal));
    // An export spells money as the server does, whatever it does with other numbers.
    const mayBeExport =
      isMoney(own.column) && namesCurrency(open?.text ?? '') && others !== ',' && !hasSemicolons(file);
    if (undecided && mayBeExport) return {};
    const hinted = open && (others ?? customaryMark(open.text, own.column, file));
    const decimal = undecided ? hinted : proven(own.survey.decimal);
    if (decimal || !open) return { decimal };
    const digits = open.text.replace(/[^\d.,]/g, '');
    const answers = open.choices.map((value) => ({ value, meaning: readNumber(digits, value) ?? digits }));
    return { question: { setting, line: open.line, text: open.text, answers } };
  }

  const { open } = own.survey.dateOrder;
  // Nobody writes the month first with points.
  const hinted =
    open && (shared(alike.map((other) => other.dateOrder)) ?? (/^\d+\./.test(open.text) ? 'dmy' : undefined));
  const dateOrder = undecided ? hinted : proven(own.survey.dateOrder);
  if (dateOrder || !open) return { dateOrder };
  const answers = open.choices.map((value) => {
    const day = readMoment(open.text, value)?.day;
    return { value, meaning: day === undefined ? value : dayInWords(day) };
  });
  return { question: { setting, line: open.line, text: open.text, answers } };
}
