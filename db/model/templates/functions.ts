import { digitsOf, spellDigits } from '../../base/values/digits';
import type { Value } from '../../base/values/types';
import { exponentOf } from '../casts/currencies';
import type { Extensions } from '../types/extensions';
import { numberText, placesOf } from './arithmetic';

const formats = new Map<string, Intl.NumberFormat>();

/** With thousands set apart, and every digit that the number has. Only its whole part passes through `Intl`. */
function grouped(text: string, places: number, currency?: string): string {
  const { sign, whole, fraction } = digitsOf(text);
  const options = { currency, style: currency ? 'currency' : 'decimal', maximumFractionDigits: 0 } as const;
  const format = formats.get(currency ?? '') ?? new Intl.NumberFormat('en', options);
  formats.set(currency ?? '', format);
  const padded = fraction.padEnd(places, '0');
  return `${sign}${format.format(BigInt(whole))}${padded && '.'}${padded}`;
}

function countOf(value: Value, most: number): number {
  if (typeof value === 'number' && value >= 0 && value <= most) return value;
  throw new Error(`Expected a whole number from 0 to ${most}, but found ${JSON.stringify(value)}.`);
}

/** NULL gives NULL. */
const ofValue =
  (work: (text: string, argument: Value) => Value) =>
  (value: Value = null, argument: Value = null) =>
    value === null ? null : work(String(value), argument);

function truncate(text: string, length: Value): string {
  const [characters, most] = [Array.from(text), countOf(length, 10_000)];
  return characters.length > most ? `${characters.slice(0, most).join('')}…` : text;
}

export const BUILT_IN: Extensions['templateFunctions'] = {
  money: {
    format: ofValue((amount, code) => grouped(numberText(amount), exponentOf(String(code)), String(code))),
    fromMinor: ofValue((units, code) => {
      const exponent = exponentOf(String(code));
      return spellDigits(digitsOf(numberText(units), -exponent), exponent);
    }),
  },
  number: {
    format: ofValue((text, places) =>
      grouped(numberText(text), places === null ? placesOf(text) : countOf(places, 65)),
    ),
  },
  text: {
    upper: ofValue((text) => text.toUpperCase()),
    lower: ofValue((text) => text.toLowerCase()),
    truncate: ofValue(truncate),
  },
  date: {
    day: ofValue((text) => /^\d{4,}-\d\d-\d\d/.exec(text)?.[0] ?? text),
    year: ofValue((text) => /^\d{4,}(?=-)/.exec(text)?.[0] ?? text),
  },
};
