import Papa from 'papaparse';
import { readCsvField } from '../../../base/values/file-conventions';
import type { ReadOptions } from '../types';
import { findHeader, withHeader } from './header';
import { checkRowLength, invalidFile, isBlank, type HeaderScore, type SourceRow, type Table } from './table';

/** For files typed with a space after each delimiter. */
const SPACED = [', ', '; '];
const DELIMITERS = [',', ';', '\t', '|', ...SPACED];
const SNIFFED_ROWS = 60;

interface Form {
  delimiter: string;
  newline: '\n' | '\r';
  /** Has one column, where NULL has a spelling of its own. */
  narrow?: boolean;
}

function occurrences(text: string, character: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}

const withoutReturn = (text: string) => (text.charCodeAt(text.length - 1) === 13 ? text.replace(/\r\r?$/, '') : text);

/** The parser does not tell which fields stood in quotes, which is what sets empty text apart from NULL. */
function fieldsOf(texts: string[], raw: string, { delimiter, narrow }: Form): unknown[] {
  let at = 0;
  return texts.map((text, index) => {
    const quoted = raw[at] === '"';
    if (quoted) at = raw.indexOf(delimiter, at + text.length + occurrences(text, '"') + 2) + delimiter.length;
    else at += text.length + delimiter.length;
    const bare = !quoted && index === texts.length - 1 ? withoutReturn(text) : text;
    return readCsvField(bare, quoted, narrow ? 1 : 0);
  });
}

/** Where delimiters have a space after them, people leave it out before a quote. This puts it back. */
function spaced(text: string, delimiter: string): string {
  if (!SPACED.includes(delimiter)) return text;
  const mark = delimiter.trim();
  const quotedOrBare = new RegExp(`(?<=^|[\\r\\n]|${mark} ?)"[^"]*(?:""[^"]*)*(?:"|$)|${mark}(?=")`, 'g');
  return text.replace(quotedOrBare, (found) => (found === mark ? delimiter : found));
}

/** Takes text in pieces, and gives the rows that each piece completes. */
class CsvParser {
  private rest = '';
  private line = 1;
  /** A long row is parsed again only once it has doubled. */
  private wanted = 0;

  constructor(private readonly form: Form) {}

  /** `broken` is the line at which the quotes stop making sense. */
  push(text: string, last: boolean): { rows: SourceRow[]; broken?: number } {
    const { delimiter, newline } = this.form;
    // DOS ends a file with Ctrl+Z.
    const whole = spaced(this.rest + text, delimiter);
    const input = last ? whole.replace(/(?<=[\r\n])\cZ$/, '') + newline : whole;
    const rows: SourceRow[] = [];
    let start = 0;
    let broken: number | undefined;

    const step = ({ data, errors, meta }: Papa.ParseStepResult<string[][]>) => {
      if (errors.length > 0) broken ??= this.line;
      if (broken !== undefined) return;
      const raw = input.slice(start, meta.cursor);
      rows.push({ line: this.line, fields: fieldsOf(data[0] ?? [], raw, this.form) });
      this.line += occurrences(raw, newline);
      start = meta.cursor;
    };
    if (last || input.length >= this.wanted) {
      if (input.includes('"')) new Papa.Parser({ delimiter, newline, step } as Papa.ParseConfig).parse(input, 0, !last);
      else start = this.split(input, rows);
      this.wanted = 2 * (input.length - start);
    }
    this.rest = input.slice(start);
    if (broken === undefined) checkRowLength(rows.length > 0 ? 0 : this.rest.length, this.line, ' Is a quote open?');
    return { rows, broken };
  }

  /** Text without quotes needs no parser. Gives the place where its unfinished last line starts. */
  private split(input: string, rows: SourceRow[]): number {
    const { delimiter, newline, narrow } = this.form;
    let [start, width] = [0, 1];
    // Kept from line to line, so that a file without the delimiter is searched only once.
    let next = input.indexOf(delimiter);
    for (let end; (end = input.indexOf(newline, start)) >= 0; start = end + 1) {
      const fields = new Array<unknown>(width);
      let count = 0;
      for (; next >= 0 && next < end; next = input.indexOf(delimiter, start)) {
        fields[count++] = readCsvField(input.slice(start, next), false, narrow ? 1 : 0);
        start = next + delimiter.length;
      }
      fields[count++] = readCsvField(withoutReturn(input.slice(start, end)), false, narrow ? 1 : 0);
      if (count < width) fields.length = count;
      width = count;
      rows.push({ line: this.line++, fields, problem: undefined });
    }
    return start;
  }
}

async function* records(text: AsyncIterable<string>, form: Form): AsyncGenerator<SourceRow[]> {
  const parser = new CsvParser(form);
  const take = (piece: string, last: boolean) => {
    const { rows, broken } = parser.push(piece, last);
    if (broken === undefined) return rows;
    throw invalidFile(
      `Line ${broken}: a field opens with a quote and does not close with one. Inside quotes, write a quote as "".`,
    );
  };
  for await (const piece of text) yield take(piece, false);
  yield take('', true);
}

/** The higher, the likelier: headers that name columns, then several columns, then rows as wide as the header. */
function tryForm(head: string, form: Form, options: ReadOptions, score: HeaderScore) {
  const rows = new CsvParser(form)
    .push(head, true)
    .rows.filter(({ line, fields }) => !fields.every(isBlank) && !(line === 1 && /^"?sep=/i.test(head)));
  const wanted = rows.findIndex(({ line }) => line === options.headerLine);
  const first = rows.slice(Math.max(0, wanted), Math.max(0, wanted) + SNIFFED_ROWS);
  const header = wanted >= 0 ? first[0] : findHeader(first, score);
  const names = header?.fields.map((field) => (typeof field === 'string' ? field : '')) ?? [];
  const agreeing = first.filter(({ fields }) => fields.length === names.length).length;
  const rank = [score(names), Number(names.length > 1), agreeing, names.length, form.delimiter.length];
  return { form: { ...form, narrow: names.length === 1 }, first, rank };
}

const byRank = (a: { rank: number[] }, b: { rank: number[] }) =>
  b.rank.map((value, index) => value - (a.rank[index] ?? 0)).find(Boolean) ?? 0;

/** `head` is the start of what `text` gives. */
export function openCsv(
  text: () => AsyncIterable<string>,
  head: string,
  options: ReadOptions,
  score: HeaderScore,
): Table {
  const declared = /^"?sep=(.)"?[,;\t]*[\r\n]/i.exec(head)?.[1];
  const newline = /^[^\r\n]*\r(?![\r\n]?\n)/.test(head.replace(/(?<=^|[,;\t|])"[^"]*"/g, '')) ? '\r' : '\n';
  const given = options.delimiter ?? declared;
  const [best] = (given === undefined ? DELIMITERS : [given])
    .map((delimiter) => tryForm(head, { delimiter, newline }, options, score))
    .sort(byRank) as [ReturnType<typeof tryForm>];
  const { form, first } = best;
  const table = withHeader(() => records(text(), form), first, options.headerLine, score, true);
  const warnings = table.warnings.filter(() => declared === undefined || table.detected.headerLine !== 2);
  return { ...table, warnings, detected: { ...table.detected, format: 'csv', delimiter: form.delimiter } };
}
