import { LosslessNumber, parse, stringify } from 'lossless-json';
import { messageOf, RowsmithError } from './errors';

/** A number in JSON whose digits a double would change, such as `9007199254740993` or `1.10`. `value` is its text. */
export type ExactNumber = LosslessNumber;

export function isExactNumber(value: unknown): value is ExactNumber {
  return value instanceof LosslessNumber;
}

/** A JSON object, as opposed to a list, a scalar or an exact number. */
export function isObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

/** The JSON number written as `text`: a plain number where that prints the same. */
export function jsonNumber(text: string): number | ExactNumber {
  return String(Number(text)) === text ? Number(text) : new LosslessNumber(text);
}

/** Like `JSON.parse`, but every number keeps its digits, and a repeated key is an error. */
export function parseJson(text: string): unknown {
  try {
    return parse(text.replace(/^\uFEFF/, ''), null, jsonNumber);
  } catch (error) {
    const reason = error instanceof RangeError ? 'it is nested too deeply' : messageOf(error);
    throw new RowsmithError('INVALID_VALUE', `This is not valid JSON: ${reason}.`, { cause: error });
  }
}

/** Like `JSON.stringify`, but prints exact numbers and big integers with all their digits. */
export function stringifyJson(value: unknown, indent?: number): string {
  return stringify(value, null, indent) ?? 'null';
}
