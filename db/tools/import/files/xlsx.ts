import { RowsmithError } from '../../../base/errors/errors';
import { suggest } from '../../../base/values/suggest';
import type { ReadOptions } from '../types';
import { Archive, type XmlReader } from './archive';
import { withHeader } from './header';
import { numberCell } from './sheet-cells';
import { BadField, checkWidth, invalidFile, isBlank, type HeaderScore, type SourceRow, type Table } from './table';
import { readWorkbook, RichText, type Workbook } from './workbook';

const SNIFFED_ROWS = 60;

/** 0 for A1, 26 for AA1. */
function columnOf(place: string): number {
  let column = 0;
  for (let at = 0; place.charCodeAt(at) >= 65; at++) column = column * 26 + (place.charCodeAt(at) & 31);
  return column - 1;
}

class SheetReader implements XmlReader {
  readonly rows: SourceRow[] = [];
  private row: SourceRow = { line: 0, fields: [] };
  private cell: Record<string, string | undefined> = {};
  private column = -1;
  private hasFormula = false;
  private readonly rich = new RichText();

  constructor(private readonly workbook: Workbook) {}

  text = this.rich.text;

  open(name: string, attributes: () => Record<string, string | undefined>): void {
    if (name === 'row')
      [this.row, this.column] = [{ line: Number(attributes().r) || this.row.line + 1, fields: [] }, -1];
    else if (name === 'f') this.hasFormula = true;
    else if (name === 'c') {
      [this.cell, this.hasFormula] = [attributes(), false];
      this.column = Math.max(this.column + 1, columnOf(this.cell.r ?? ''));
    } else this.rich.open(name);
  }

  close(name: string): void {
    const { fields } = this.row;
    if (name === 'row' && fields.length > 0) this.rows.push(this.row);
    if (name !== 'c') {
      this.rich.close(name);
      return;
    }
    const value = this.valueOf(this.rich.take());
    if (value === null) return;
    checkWidth(this.column + 1);
    while (fields.length < this.column) fields.push(null);
    fields.push(value);
  }

  private valueOf(text: string): unknown {
    const { t: type = 'n', s: style = '0' } = this.cell;
    if (type === 'inlineStr') return text;
    if (type === 'str') return text || null;
    if (text === '') return this.hasFormula ? new BadField('=', 'is a formula whose result was not saved.') : null;
    if (type === 's') return this.workbook.text(Number(text)) ?? new BadField(text, 'points at no text.');
    if (type === 'b') return text === '1' || text === 'true';
    if (type === 'e') return new BadField(text, 'is an error of the spreadsheet.');
    if (type === 'd') return text.replace('T', ' ').replace(/(?:\.0+)?Z?$/, '');
    return numberCell(text.trim(), this.workbook.looks[Number(style)], this.workbook.from1904);
  }
}

async function* records(path: string, part: string, workbook: Workbook): AsyncGenerator<SourceRow[]> {
  const archive = await Archive.open(path);
  const reader = new SheetReader(workbook);
  const pieces = archive.pieces(part, reader);
  try {
    while (!(await pieces.next()).done) yield reader.rows.splice(0);
  } finally {
    await pieces.return(undefined);
    archive.close();
  }
}

async function firstRows(batches: AsyncIterable<SourceRow[]>, from = 0): Promise<SourceRow[]> {
  const rows: SourceRow[] = [];
  for await (const batch of batches) {
    rows.push(...batch.filter(({ line, fields }) => line >= from && !fields.every(isBlank)));
    if (rows.length >= SNIFFED_ROWS) break;
  }
  return rows.slice(0, SNIFFED_ROWS);
}

function namedSheet({ sheets }: Workbook, wanted: string): Workbook['sheets'][number] {
  const sheet = sheets.find(({ name }) => name.toLowerCase() === wanted.toLowerCase()) ?? sheets[Number(wanted) - 1];
  if (sheet) return sheet;
  const names = sheets.map(({ name }) => name);
  throw new RowsmithError('USAGE', `The workbook has no sheet "${wanted}".${suggest(wanted, names)}`);
}

/** With no sheet named, it takes the first of those whose headers fit the model best. */
export async function openXlsx(path: string, options: ReadOptions, score: HeaderScore): Promise<Table> {
  const archive = await Archive.open(path);
  const workbook = await readWorkbook(archive).finally(() => archive.close());
  const { sheet: wanted, headerLine } = options;
  const visible = workbook.sheets.filter(({ hidden }) => !hidden);
  let best: { table: Table; sheet: string; score: number } | undefined;
  for (const { name, part } of wanted === undefined ? visible.slice(0, 50) : [namedSheet(workbook, wanted)]) {
    const rows = () => records(path, part, workbook);
    const first = await firstRows(rows(), headerLine);
    if (first.length === 0 || (headerLine && best && first[0]?.line !== headerLine)) continue;
    const table = withHeader(rows, first, headerLine, score, false);
    if (!best || score(table.headers) > best.score) best = { table, sheet: name, score: score(table.headers) };
  }
  if (!best)
    throw invalidFile(wanted === undefined ? 'The workbook has no rows.' : `The sheet "${wanted}" has no rows.`);
  const { table, sheet } = best;
  const chosen = wanted === undefined && visible.length > 1;
  return {
    ...table,
    detected: { ...table.detected, format: 'xlsx', sheet },
    sheets: workbook.sheets.map(({ name }) => name),
    warnings: [
      ...(chosen ? [`The workbook has ${visible.length} sheets. Only "${sheet}" is read.`] : []),
      ...table.warnings,
    ],
  };
}
