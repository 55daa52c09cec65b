import { stringifyJson } from '../../../base/errors/json';
import { isSettingsHeader } from '../rejected/conventions';
import {
  BadField,
  checkWidth,
  invalidFile,
  isBlank,
  MaskedNumber,
  type HeaderScore,
  type Rows,
  type SourceRow,
  type Table,
} from './table';

/** A field as text, for a header or a message. */
export function fieldText(field: unknown): string {
  if (field instanceof BadField || field instanceof MaskedNumber) return field.text;
  return typeof field === 'string' ? field : field == null ? '' : stringifyJson(field);
}

const namesOf = ({ fields }: SourceRow) => fields.map((field) => fieldText(field).trim());
const filled = ({ fields }: SourceRow) => fields.filter((field) => !isBlank(field)).length;

/** Among a file's first rows: the one that names the most columns, else the first that is too wide for a title. */
export function findHeader(rows: SourceRow[], score: HeaderScore): SourceRow | undefined {
  const widths = rows.map(filled).sort((a, b) => a - b);
  const usual = widths[widths.length >> 1] ?? 0;
  const wide = rows.find((row) => filled(row) >= Math.min(usual, Math.max(2, usual * 0.6)));
  // Below the first wide row, a value that happens to be a column's name must not make a header of its row.
  const scores = rows.map((row) => {
    const count = score(namesOf(row));
    return row.line <= (wide?.line ?? 0) || count * 2 > filled(row) ? count : 0;
  });
  const best = Math.max(0, ...scores);
  return best > 0 ? rows[scores.indexOf(best)] : wide;
}

/** What stands for a header that is blank. */
export const placeName = (index: number) => `Column ${index + 1}`;

/** Gives every column a header of its own. */
function distinct(names: string[]): string[] {
  const used = new Set<string>();
  return names.map((name, index) => {
    const own = name === '' ? placeName(index) : used.has(name) ? `${name} (${placeName(index)})` : name;
    used.add(own);
    return own;
  });
}

/**
 * The rows below the header, without the blank ones. `first` is the first few that are not blank. Where rows are
 * `counted`, one with too few fields has been cut short, and is not just blank at its end.
 */
export function withHeader(
  records: Rows,
  first: SourceRow[],
  headerLine: number | undefined,
  score: HeaderScore,
  counted: boolean,
): Table {
  if (first.length === 0) throw invalidFile('The file has no header and no rows that can be read.');
  const header = headerLine === undefined ? findHeader(first, score) : first.find(({ line }) => line === headerLine);
  if (!header && headerLine !== 0) throw invalidFile(`There are no headers at line ${headerLine ?? 1}.`);
  const names = header ? namesOf(header) : [];
  const below = first.filter(({ line }) => line > (header?.line ?? 0));
  const widest = header && counted ? names.length : Math.max(names.length, ...below.map(({ fields }) => fields.length));
  checkWidth(widest);
  const headers = distinct(Array.from({ length: widest }, (_, index) => names[index] ?? ''));
  const named = names.findLastIndex((name) => name !== '' && !isSettingsHeader(name)) + 1;
  const start = header ? header.line + 1 : (first[0]?.line ?? 1);

  const repeatsHeader = (fields: unknown[]) => names.every((name, at) => fieldText(fields[at]) === name);

  function problemOf({ fields }: SourceRow): string | undefined {
    const short = counted && fields.length < named;
    if (short || (fields.length > widest && !fields.slice(widest).every(isBlank)))
      return `It has ${fields.length} ${fields.length === 1 ? 'field' : 'fields'}, and the header has ${widest}.`;
    return named > 1 && fields[0] === names[0] && repeatsHeader(fields) ? 'It repeats the header.' : undefined;
  }

  async function* rows() {
    for await (const batch of records()) {
      // In one column, `""` is a row.
      const kept = batch.filter(
        ({ line, fields }) => line >= start && (!fields.every(isBlank) || (widest === 1 && fields[0] === '')),
      );
      for (const row of kept) {
        row.problem = problemOf(row);
        while (row.fields.length < widest) row.fields.push(null);
      }
      yield kept;
    }
  }

  const titled = header !== undefined && header !== first[0];
  const warnings = titled ? [`The headers are at line ${header.line}. What stands above them is left out.`] : [];
  return { headers, rows, detected: { headerLine: header?.line ?? 0 }, sheets: [], warnings };
}
