import { digitsOf, isNumberText, spellDigits } from '../../base/values/digits';
import { quoted } from '../../base/values/input';
import type { Value } from '../../base/values/types';

/** A number as a count of its last decimal place. Trailing zeros count, so that 2 × 1.50 is 3.00. */
interface Scaled {
  units: bigint;
  places: number;
}

export function numberText(value: Value): string {
  if (isNumberText(String(value))) return String(value);
  throw new Error(`${quoted(value)} is not a number.`);
}

export function placesOf(text: string): number {
  return Math.max(digitsOf(text).fraction.length, /\.(\d*)$/.exec(text)?.[1]?.length ?? 0);
}

function scaled(value: Value, places = placesOf(numberText(value))): Scaled {
  return { units: BigInt(spellDigits(digitsOf(numberText(value), places))), places };
}

/** A whole number stays a number where a double holds it, so that 0 is false in a condition. */
function valueOf({ units, places }: Scaled): Value {
  if (places === 0 && Number.isSafeInteger(Number(units))) return Number(units);
  return spellDigits(digitsOf(String(units), -places), places);
}

function sum(a: Value, b: Value, sign: bigint): Scaled {
  const places = Math.max(scaled(a).places, scaled(b).places);
  return { units: scaled(a, places).units + sign * scaled(b, places).units, places };
}

function product(a: Value, b: Value): Scaled {
  const [left, right] = [scaled(a), scaled(b)];
  return { units: left.units * right.units, places: left.places + right.places };
}

/** Below, at or above zero. Two numbers are compared as numbers, and anything else as text. */
function order(a: Value, b: Value): number {
  const [left = '', right = ''] = [a, b].map((value) => String(typeof value === 'boolean' ? Number(value) : value));
  if (isNumberText(left) && isNumberText(right)) return Number(sum(left, right, -1n).units);
  return left === right ? 0 : left < right ? -1 : 1;
}

type Operator = (a: Value, b: Value) => Value;

const unlessNull =
  (operator: Operator): Operator =>
  (a, b) =>
    a === null || b === null ? null : operator(a, b);
const equal = (a: Value, b: Value) => (a === null || b === null ? a === b : order(a, b) === 0);

/** These take the place of the library's own, which work in floating point. There is no division: it would round. */
export const OPERATORS = new Map<string, Operator>([
  ['+', unlessNull((a, b) => valueOf(sum(a, b, 1n)))],
  ['-', unlessNull((a, b) => valueOf(sum(a, b, -1n)))],
  ['*', unlessNull((a, b) => valueOf(product(a, b)))],
  ['<', unlessNull((a, b) => order(a, b) < 0)],
  ['<=', unlessNull((a, b) => order(a, b) <= 0)],
  ['>', unlessNull((a, b) => order(a, b) > 0)],
  ['>=', unlessNull((a, b) => order(a, b) >= 0)],
  ['==', equal],
  ['!=', (a, b) => !equal(a, b)],
  ['~', (a, b) => `${a ?? ''}${b ?? ''}`],
]);
