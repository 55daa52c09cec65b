/** A decimal number with no exponent and no needless zeros. Zero has no sign and no digits. */
export interface Digits {
  sign: string;
  whole: string;
  fraction: string;
}

const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d{1,3})?$/i;

export const isNumberText = (text: string) => NUMBER.test(text);

export function withoutTrailingZeros(digits: string): string {
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return digits.slice(0, end);
}

/** The digits of a number's text, with the point moved `shift` places to the right. */
export function digitsOf(text: string, shift = 0): Digits {
  const [, minus = '', before = '', after = '', exponent = '0'] = /^([+-]?)(\d*)\.?(\d*)(?:e(.*))?$/i.exec(text) ?? [];
  const point = before.length + Number(exponent) + shift;
  const all = '0'.repeat(Math.max(0, -point)) + (before + after).padEnd(point, '0');
  const [whole, fraction] = [
    all.slice(0, Math.max(0, point)).replace(/^0+/, ''),
    withoutTrailingZeros(all.slice(Math.max(0, point))),
  ];
  return { sign: minus === '-' && (whole || fraction) ? '-' : '', whole, fraction };
}

/** With at least `places` decimal places, and more where the number has more. */
export function spellDigits({ sign, whole, fraction }: Digits, places = 0): string {
  const padded = fraction.padEnd(places, '0');
  return `${sign}${whole || '0'}${padded && '.'}${padded}`;
}

export const sameNumber = (a: string, b: string) => spellDigits(digitsOf(a)) === spellDigits(digitsOf(b));
