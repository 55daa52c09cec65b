import { messageOf } from '../../base/errors/errors';
import { isDay } from '../../base/values/calendar';
import { quoted } from '../../base/values/input';
import { suggest } from '../../base/values/suggest';
import { entryOf } from '../../model/types/lookup';
import type { ActionParam } from './types';

export interface ParamProblem {
  param: string;
  message: string;
}

/** Values as a form or a command line gives them. A name that was given twice has a list. */
export type GivenParams = Record<string, string | string[]>;

type Param = ActionParam;

const DECIMAL = /^[+-]?(?:\d+(?:\.\d+)?|\.\d+)$/;

function refuse(message: string): never {
  throw new Error(message);
}

function checkRange(size: number, { min = -Infinity, max = Infinity }: Param, unit = ''): void {
  if (size < min) refuse(`It must be at least ${min}${unit}.`);
  if (size > max) refuse(`It must be at most ${max}${unit}.`);
}

function readDecimal(text: string, param: Param): string {
  if (!DECIMAL.test(text.trim())) refuse(`${quoted(text)} is not a number. Write it as 12.5.`);
  checkRange(Number(text), param);
  return text.trim().replace(/^\+/, '');
}

const READERS: Record<Param['type'], (text: string, param: Param) => unknown> = {
  text(text, param) {
    checkRange(Array.from(text).length, param, ' characters long');
    return text;
  },
  integer(text, param) {
    if (!/^[+-]?\d+$/.test(text.trim())) refuse(`${quoted(text)} is not a whole number.`);
    return READERS.number(text, param);
  },
  number(text, param) {
    const digits = readDecimal(text, param).replace(/^[-0.]+|\./g, '');
    const exact = digits.length <= 15 || (!text.includes('.') && Number.isSafeInteger(Number(text)));
    return exact ? Number(text) : refuse(`${quoted(text)} has more digits than a number keeps.`);
  },
  decimal: readDecimal,
  boolean: (text) =>
    /^(?:true|1|yes)$/i.test(text) ||
    (/^(?:false|0|no)$/i.test(text) ? false : refuse(`${quoted(text)} is not true or false.`)),
  date: (text) =>
    /^\d{4}-\d\d-\d\d$/.test(text) && isDay(text)
      ? text
      : refuse(`${quoted(text)} is not a date. Write it as 2024-03-10.`),
  choice: (text, { options = [] }) =>
    options.includes(text) ? text : refuse(`${quoted(text)} is not one of the choices.${suggest(text, options)}`),
  row: (text) => text,
};

export const PARAM_TYPES = Object.keys(READERS) as Param['type'][];

/** One value, or undefined for an optional one that is blank. It throws the reason to refuse it. */
export function readParam(param: Param, given: string | string[] | undefined): unknown {
  if (Array.isArray(given)) refuse('It is given more than once.');
  const text = given ?? String(param.default ?? (param.type === 'boolean' && !param.optional ? false : ''));
  if (text === '') return param.optional ? undefined : refuse('It needs a value.');
  return READERS[param.type](text, param);
}

/** The typed values, and every problem at once. `findRow` gives a row's key as the database has it. */
export async function readParams(
  schema: Record<string, Param>,
  given: GivenParams,
  findRow: (model: string, key: string) => Promise<unknown>,
): Promise<{ values: Record<string, unknown>; problems: ParamProblem[] }> {
  const names = Object.keys(schema);
  const problems = Object.keys(given)
    .filter((name) => !names.includes(name))
    .map((param) => ({ param, message: `The action has no such parameter.${suggest(param, names)}` }));
  const values: [string, unknown][] = [];
  for (const [name, param] of Object.entries(schema)) {
    try {
      let value = readParam(param, entryOf(given, name));
      if (param.type === 'row' && value !== undefined) value = await findRow(param.model ?? '', value as string);
      const verdict: unknown = value === undefined ? undefined : await Promise.resolve(param.validate?.(value));
      if (typeof verdict === 'string' || verdict === false) refuse(verdict || 'It is not valid.');
      values.push([name, value]);
    } catch (error) {
      problems.push({ param: name, message: messageOf(error) });
    }
  }
  return { values: Object.fromEntries(values), problems };
}
