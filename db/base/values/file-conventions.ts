// How values are spelled in exported files. Each rule stands beside its inverse, which reading a file must use.

const NUMBER = /^[+-]?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i;
/** Apostrophes in front count too, or `'=1` could not be told from a guarded `=1`. */
const FORMULA = /^(?:['\s]*[=+\-@＝＋－＠]|'*[\t\r])/;

/** A plus would be lost from a phone number, so only a minus passes. */
const looksLikeFormula = (text: string) => FORMULA.test(text) && !(text.startsWith('-') && NUMBER.test(text));

/** NULL in a file of one column, where an empty field would be a blank line, which readers skip. */
const LONE_NULL = '\\N';

/** A field of a CSV file with `width` columns. NULL is nothing, and empty text is `""`. */
export function writeCsvField(text: string | null, width: number): string {
  if (text === null) return width === 1 ? LONE_NULL : '';
  const safe = looksLikeFormula(text) ? `'${text}` : text;
  return /^$|^\s|\s$|[",;\t\r\n]|^\\N$/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** The text that a field stands for. `field` is what a CSV parser gives, and `quoted` whether it stood in quotes. */
export function readCsvField(field: string, quoted: boolean, width: number): string | null {
  if (!quoted && (field === '' || (width === 1 && field === LONE_NULL))) return null;
  return field[0] === "'" && looksLikeFormula(field.slice(1)) ? field.slice(1) : field;
}

/** What Excel can open. `rows` leaves one for the headings. */
export const XLSX_LIMITS = { rows: 1_048_575, columns: 16_384, characters: 32_767 } as const;

/** Whether a spreadsheet, which keeps 15 digits, would save this number unchanged. Others are written as text. */
export function fitsNumberCell(text: string): boolean {
  const [, whole = '', fraction = ''] = /^-?(0|[1-9]\d*)(?:\.(\d+))?$/.exec(text) ?? [];
  return whole !== '' && (whole + fraction).replace(/^0+/, '').length <= 15 && !Object.is(Number(text), -0);
}

/** XML cannot hold most control characters, and turns CR into LF. The format spells them as `_x000D_`. */
export function writeXlsxText(text: string): string {
  return text.replace(
    /_(?=x[0-9a-f]{4})|(?![\t\n])[\p{Cc}\p{Surrogate}\ufffe\uffff]/giu,
    (character) => `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`,
  );
}

/** The text of a cell, once XML's own entities have been read. */
export function readXlsxText(text: string): string {
  return text.replace(/_x([0-9A-Fa-f]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}
