const SCHEMAS = 'http://schemas.openxmlformats.org';
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const SPREADSHEET = 'application/vnd.openxmlformats-officedocument.spreadsheetml';

export const XML_HEAD = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
export const MAIN = `${SCHEMAS}/spreadsheetml/2006/main`;
export const SHEET_PATH = 'xl/worksheets/sheet1.xml';

/** Positions in the list of cell styles. `decimals` is followed by one for each number of places. */
export const STYLES = { text: 1, heading: 2, decimals: 3 };
export const MOST_PLACES = 15;

export function escapeXml(text: string): string {
  return text.replace(/[&<>]/g, (character) => (character === '&' ? '&amp;' : character === '<' ? '&lt;' : '&gt;'));
}

function relationships(...targets: [type: string, target: string][]): string {
  const items = targets.map(
    ([type, target], index) => `<Relationship Id="rId${index + 1}" Type="${RELATIONS}/${type}" Target="${target}"/>`,
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${items.join('')}</Relationships>`;
}

function styles(): string {
  const list = (tag: string, items: string[]) => `<${tag} count="${items.length}">${items.join('')}</${tag}>`;
  const style = (format: number, font: number, more = '') =>
    `<xf numFmtId="${format}" fontId="${font}" fillId="0" borderId="0"${more}/>`;
  const codes = Array.from({ length: MOST_PLACES + 1 }, (_, places) => (0).toFixed(places));
  // `quotePrefix` keeps text from becoming a formula even when the cell is edited.
  const asText = ' xfId="0" quotePrefix="1" applyFont="1"';
  const parts = [
    list(
      'numFmts',
      codes.map((code, places) => `<numFmt numFmtId="${164 + places}" formatCode="${code}"/>`),
    ),
    list(
      'fonts',
      ['', '<b/>'].map((weight) => `<font>${weight}<sz val="11"/><name val="Calibri"/></font>`),
    ),
    list(
      'fills',
      ['none', 'gray125'].map((pattern) => `<fill><patternFill patternType="${pattern}"/></fill>`),
    ),
    list('borders', ['<border><left/><right/><top/><bottom/><diagonal/></border>']),
    list('cellStyleXfs', [style(0, 0)]),
    list('cellXfs', [
      style(0, 0, ' xfId="0"'),
      style(0, 0, asText),
      style(0, 1, asText),
      ...codes.map((_, places) => style(164 + places, 0, ' xfId="0" applyNumberFormat="1"')),
    ]),
    list('cellStyles', ['<cellStyle name="Normal" xfId="0" builtinId="0"/>']),
  ];
  return `<styleSheet xmlns="${MAIN}">${parts.join('')}</styleSheet>`;
}

/** Every file of a workbook of one sheet, but the sheet. */
export function workbookFiles(title: string): [string, string[]][] {
  const name = title.replace(/[^\p{L}\d _.-]|[\u{10000}-\u{10ffff}]/gu, '_').slice(0, 31);
  const overrides = { 'xl/workbook.xml': 'sheet.main', 'xl/styles.xml': 'styles', [SHEET_PATH]: 'worksheet' };
  const types = [
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>',
    '<Default Extension="xml" ContentType="application/xml"/>',
    ...Object.entries(overrides).map(
      ([path, type]) => `<Override PartName="/${path}" ContentType="${SPREADSHEET}.${type}+xml"/>`,
    ),
  ];
  // Excel keeps the name "History" for itself.
  const sheet = `<sheet name="${/^history$/i.test(name) ? `${name}_` : name}" sheetId="1" r:id="rId1"/>`;
  return Object.entries({
    '[Content_Types].xml': `<Types xmlns="${SCHEMAS}/package/2006/content-types">${types.join('')}</Types>`,
    '_rels/.rels': relationships(['officeDocument', 'xl/workbook.xml']),
    'xl/workbook.xml': `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}"><sheets>${sheet}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': relationships(['worksheet', 'worksheets/sheet1.xml'], ['styles', 'styles.xml']),
    'xl/styles.xml': styles(),
  }).map(([path, xml]) => [path, [XML_HEAD + xml]]);
}
