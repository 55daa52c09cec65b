import { RowsmithError } from '../../base/errors/errors';
import { fitsNumberCell, writeXlsxText, XLSX_LIMITS } from '../../base/values/file-conventions';
import type { ValueType } from '../../base/values/types';
import { layOut, textOf, type Layout, type ExportedRow } from './layout';
import { escapeXml, MAIN, MOST_PLACES, SHEET_PATH, STYLES, workbookFiles, XML_HEAD } from './workbook';
import { zip } from './zip';

interface SheetColumn {
  name: string;
  type: ValueType;
}

const FROZEN_HEADINGS =
  '<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>';

function refuse(what: string, limit: number, unit: string): never {
  const message = `${what} more than ${limit.toLocaleString('en-US')} ${unit}, the limit for xlsx. Export it as CSV.`;
  throw new RowsmithError('LIMIT_EXCEEDED', message);
}

export function checkSheetSize(rows: number): void {
  if (rows > XLSX_LIMITS.rows) refuse('The result has', XLSX_LIMITS.rows, 'rows');
}

/** A, B, … Z, AA, … */
function lettersOf(index: number): string {
  return (index < 26 ? '' : lettersOf(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));
}

function textCell(place: string, text: string, style: number): string {
  const content = escapeXml(writeXlsxText(text));
  return `<c r="${place}" s="${style}" t="inlineStr"><is><t xml:space="preserve">${content}</t></is></c>`;
}

/** The attributes of a cell that holds the value as a number, or null where it must be text. */
function numberStyle(value: ExportedRow[number], { kind, scale }: ValueType): string | null {
  if (typeof value === 'number') {
    return fitsNumberCell(String(value)) ? (Number.isInteger(value) ? ` s="${STYLES.decimals}"` : '') : null;
  }
  // Without a fixed scale, 1.10 and 1.1 are two values, and a number cell would make them one.
  const fixed = kind === 'decimal' && scale !== undefined && scale >= 0 && scale <= MOST_PLACES;
  return fixed && typeof value === 'string' && fitsNumberCell(value) ? ` s="${STYLES.decimals + scale}"` : null;
}

function sheetLayout(columns: SheetColumn[]): Layout {
  const placed = columns.map((column, index) => ({ ...column, letters: lettersOf(index) }));
  const widths = columns.map(({ name, type: { kind } }, index) => {
    const width = Math.min(Math.max(name.length + 2, ['integer', 'decimal', 'date'].includes(kind) ? 12 : 21), 60);
    return `<col min="${index + 1}" max="${index + 1}" width="${width}" customWidth="1"/>`;
  });
  const headings = placed.map(({ name, letters }) => textCell(`${letters}1`, name, STYLES.heading));
  return {
    head: `${XML_HEAD}<worksheet xmlns="${MAIN}">${FROZEN_HEADINGS}<cols>${widths.join('')}</cols><sheetData><row r="1">${headings.join('')}</row>`,
    row(row, index) {
      checkSheetSize(index + 1);
      const cells = placed.map(({ name, type, letters }, position) => {
        const [value = null, place] = [row[position], `${letters}${index + 2}`];
        if (value === null) return `<c r="${place}"/>`;
        if (typeof value === 'boolean') return `<c r="${place}" t="b"><v>${Number(value)}</v></c>`;
        const [text, style] = [textOf(value), numberStyle(value, type)];
        if (style !== null) return `<c r="${place}"${style}><v>${text}</v></c>`;
        if (text.length > XLSX_LIMITS.characters)
          refuse(`Row ${index + 1}, "${name}": the value has`, XLSX_LIMITS.characters, 'characters');
        return textCell(place, text, STYLES.text);
      });
      return `<row r="${index + 2}">${cells.join('')}</row>`;
    },
    tail: () => '</sheetData></worksheet>',
  };
}

/** A workbook of one sheet. Text is written in its cell, not in a shared list, so memory does not grow. */
export async function* writeXlsx(title: string, columns: SheetColumn[], batches: AsyncIterable<ExportedRow[]>) {
  if (columns.length > XLSX_LIMITS.columns) refuse('The result has', XLSX_LIMITS.columns, 'columns');
  const sheet = layOut(sheetLayout(columns), batches);
  // The sheet is the archive's last file, for readers that stream. Its first piece is read now all the same, so that a
  // query which fails at once leaves no output.
  const first = await sheet.next();
  async function* whole() {
    if (!first.done) yield first.value;
    yield* sheet;
  }
  try {
    yield* zip([...workbookFiles(title), [SHEET_PATH, whole()]]);
  } finally {
    await sheet.return(undefined);
  }
}
