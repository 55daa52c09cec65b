import { digitsOf, isNumberText, spellDigits } from '../../../base/values/digits';

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.e+-]*/gi;

const numbersIn = (json: string) => (json.match(STRING_OR_NUMBER) ?? []).filter(isNumberText);
const spelled = (number: string) => spellDigits(digitsOf(number));

/** MySQL keeps a number in JSON as a double, and does not always pick the nearest. */
export function roundingProblem(given: string, stored: string): string | null {
  if (stored === given) return null;
  const wanted = new Set(numbersIn(given).map(spelled));
  const altered = numbersIn(stored).find((number) => !wanted.has(spelled(number)));
  return altered === undefined ? null : `A number in it would be rounded to ${altered}. Put it in quotes to keep it.`;
}
