export type DecimalMark = '.' | ',';

/** Spaces and apostrophes only ever set thousands apart. Indian grouping has pairs before the last three digits. */
const grouped = (mark: string) =>
  String.raw`[1-9]\d{0,2}(?:(?:[${mark}'\u2019\s]\d{3})+|(?:[${mark}]\d{2})+[${mark}]\d{3})`;
const FORMS: Record<DecimalMark, RegExp> = {
  '.': new RegExp(String.raw`^(${grouped(',')}|\d*)(?:\.(\d*))?(e[+-]?\d+)?$`, 'i'),
  ',': new RegExp(String.raw`^(${grouped('.')}|\d*)(?:,(\d*))?(e[+-]?\d+)?$`, 'i'),
};
/** A sign in front, behind or as an accountant's brackets, and a currency's symbol on either side. */
const DRESSED = /^(\(?)([+−-]?)\p{Sc}?\s?([+−-]?)([\d.,](?:.*[\d.,])?)\s?\p{Sc}?(-?)(\)?)$/u;
const LONGEST = 400;
const PLAIN_POINT = /^-?\d+\.\d\d?$/;

/** East Asian keyboards type digits and their punctuation in full width. */
export const withAsciiDigits = (text: string) => text.replace(/[\uff0b-\uff1a]/g, (wide) => wide.normalize('NFKC'));

/** The form that most columns with a point in them hold. It can be read in no other way. */
export const hasPlainPoint = (text: string) => PLAIN_POINT.test(text);

/** The number in `text` as the database spells it, or null if it is none with that decimal mark. */
export function readNumber(text: string, mark: DecimalMark): string | null {
  const [, opening, early = '', late = '', digits = '', trailing = '', closing] =
    (text.length <= LONGEST && DRESSED.exec(text)) || [];
  const [, whole, fraction, exponent = ''] = FORMS[mark].exec(digits) ?? [];
  const signs = (opening ? '-' : '') + early + late + trailing;
  if ((!whole && !fraction) || signs.length > 1 || Boolean(opening) !== Boolean(closing)) return null;
  const sign = signs === '' || signs === '+' ? '' : '-';
  return `${sign}${whole?.replace(/\D/g, '') || '0'}${fraction ? `.${fraction}` : ''}${exponent}`;
}

/** The decimal marks with which the digits in `text` make a number. Empty where the mark makes no difference. */
export function possibleMarks(text: string): DecimalMark[] {
  if (hasPlainPoint(text)) return ['.'];
  const digits = /^\D{0,6}?([.,]?\d[\d.,'’\s]*?(?:e[+-]?\d+)?)[^\d.,]{0,6}$/i.exec(text)?.[1];
  if (digits === undefined || !/[.,]/.test(digits)) return [];
  return (['.', ','] as const).filter((mark) => FORMS[mark].test(digits));
}
