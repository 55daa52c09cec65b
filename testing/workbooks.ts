import { MAIN, SHEET_PATH, workbookFiles } from '../db/read/export/workbook';
import { zip } from '../db/read/export/zip';

/** An xlsx file whose one sheet holds this XML. Style 1 is a date, 2 a date and time, 3 a duration and 4 a zip code. */
export async function workbookOf(rows: string | string[]) {
  const formats = '<numFmt numFmtId="164" formatCode="[h]:mm"/><numFmt numFmtId="165" formatCode="00000"/>';
  const styles = [0, 14, 22, 164, 165].map((id) => `<xf numFmtId="${id}"/>`).join('');
  const pieces = [];
  for await (const piece of zip([
    ...workbookFiles('Rows').filter(([path]) => path !== 'xl/styles.xml'),
    ['xl/styles.xml', [`<styleSheet><numFmts>${formats}</numFmts><cellXfs>${styles}</cellXfs></styleSheet>`]],
    [SHEET_PATH, [`<worksheet xmlns="${MAIN}"><sheetData>`, ...[rows].flat(), '</sheetData></worksheet>']],
  ]))
    pieces.push(piece);
  return Buffer.concat(pieces);
}

export const headerRow = (...names: string[]) =>
  `<row>${names.map((name) => `<c t="inlineStr"><is><t>${name}</t></is></c>`).join('')}</row>`;
