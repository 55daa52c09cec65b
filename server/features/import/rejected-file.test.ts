import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { withSavedOptions } from '../../../db/tools/import/rejected/read';
import { sourceOfFile } from '../../../db/tools/import/source';
import { upsertChange } from '../../../db/tools/import/upsert';
import { root } from '../../../scripts/root.js';
import { workbench } from '../../../testing/changes';
import { tempFile } from '../../../testing/imports';
import { headerRow, workbookOf } from '../../../testing/workbooks';
import { RejectedFile } from './rejected-file';

const ITEMS = `CREATE TABLE items (id INTEGER PRIMARY KEY, sku TEXT NOT NULL UNIQUE, ean TEXT UNIQUE, price DECIMAL(9,3),
  sold_on DATE, note TEXT, stock INT); INSERT INTO items (sku, ean, note) VALUES ('old', '2', 'kept')`;

const SEMICOLONS = `Code;ean;Price;Sold on;note;stock;Remark
ok;1;2,5;25/12/2024;;1;x
007;4006381333931;1.250;03/04/2025;"";lots;x
1e5;2;1,250;;=1+1;lots;x
MAR1;3;-12,50;;true;lots;x
`;
const CHOICES = { columns: { Code: { to: 'sku' }, Remark: { to: null } }, key: ['ean'] };
const MEANT = [
  ['1e5', '2', '1.25', null, '=1+1'],
  ['007', '4006381333931', '1250', '2025-04-03', ''],
  ['MAR1', '3', '-12.5', null, 'true'],
];

/** Imports what it can, and gives the file of the rest. */
async function load(bench, contents, given = {}, delimiter = ',') {
  const catalog = await bench.database.catalog();
  const source = await sourceOfFile({ path: tempFile(contents), catalog, model: 'items', options: given });
  const options = withSavedOptions(source.table, catalog.model('items'), { ...given, skipInvalid: true });
  const path = tempFile('');
  const rejected = new RejectedFile(path, { catalog, model: 'items', source, options, delimiter });
  await bench.applyNow(upsertChange('items', source, options, rejected));
  return readFileSync(path, 'utf8');
}

const corrected = (file) => file.replace(/([,;])lots(?=[,;\n])/g, '$15');
const stocked = (bench, columns = 'sku, ean, price, sold_on, note') =>
  bench.sql(`SELECT ${columns} FROM items WHERE stock = 5 ORDER BY id`);
/** These are such files, corrected and then saved by LibreOffice in an English or a German locale. */
const resaved = (name) => readFileSync(join(root, 'testing/fixtures/spreadsheets', name));

test.each([',', ';'])(
  'rejected rows with %s keep their meaning, key and mapping, also when rejected twice',
  async (delimiter) => {
    const bench = await workbench('sqlite', ITEMS);
    const first = await load(bench, SEMICOLONS, CHOICES, delimiter);
    await load(bench, corrected(await load(bench, first, {}, delimiter)));
    expect(await stocked(bench)).toEqual(MEANT);
  },
);

test.each(['rejected-csv.en.csv', 'rejected-csv.de.csv', 'rejected-csv.xlsx'])('so they do in %s', async (name) => {
  const bench = await workbench('sqlite', ITEMS);
  await load(bench, resaved(name));
  expect(await stocked(bench)).toEqual(MEANT);
});

test('the options of the first import do no harm in the second', async () => {
  const bench = await workbench('sqlite', ITEMS);
  const options = { ...CHOICES, delimiter: ';', headerLine: 2, encoding: 'windows-1252' };
  await load(bench, corrected(await load(bench, `Prices\n${SEMICOLONS}`, options)), options);
  expect(await stocked(bench)).toEqual(MEANT);
});

test('a correction is read in the spelling of the first file', async () => {
  const bench = await workbench('sqlite', ITEMS);
  const file = await load(bench, 'sku;price;stock\na;2,50;1\nb;free;5\n');
  await load(bench, file.replace(',free,', ',1.250,'));
  expect(await stocked(bench, 'price')).toEqual([['1250']]);
});

test('where that left the spelling open, it is asked for', async () => {
  const bench = await workbench('sqlite', ITEMS);
  const file = await load(bench, 'sku;price\nb;free\n');
  await expect(load(bench, file.replace(',free,', ',1.250,'))).rejects.toThrow('is ambiguous');
});

test("a workbook's numbers come back as the sheet showed them", async () => {
  const text = (value) => `<c t="inlineStr"><is><t>${value}</t></is></c>`;
  const row = (sku, price) => `<row>${text(sku)}<c><v>${price}</v></c>${text('lots')}</row>`;
  const book = await workbookOf([
    headerRow('sku', 'price', 'stock'),
    row('02134-1234', '3.3000000000000003'),
    row('b', '1.234'),
  ]);
  const bench = await workbench('sqlite', ITEMS);
  for (const file of [corrected(await load(bench, book)), resaved('rejected-xlsx.de.csv')]) {
    await bench.sql('DELETE FROM items');
    await load(bench, file);
    expect(await stocked(bench, 'sku, price')).toEqual([
      ['02134-1234', '3.3'],
      ['b', '1.234'],
    ]);
  }
  const typed = resaved('rejected-xlsx.de.csv').toString().replace(';3,3;', ';3,333;');
  expect(await load(bench, typed)).toContain('could have either decimal mark');
});

test('a key that a JSON object lacked is still not given, and the mode still holds', async () => {
  const bench = await workbench('sqlite', ITEMS);
  const rows = '[{"sku": "old", "stock": "lots"}, {"sku": "new", "note": "n", "stock": 5}]';
  const file = await load(bench, rows, { mode: 'update' });
  await load(bench, `${corrected(file)}9,,newer,5,n\n`);
  expect(await stocked(bench, 'sku, note')).toEqual([['old', 'kept']]);
});

test('a row with too many fields stays rejected, and settings that were tampered with are refused', async () => {
  const bench = await workbench('sqlite', ITEMS);
  const file = await load(bench, 'sku;stock\na;1;5\n');
  expect(await load(bench, file)).toContain('It has 6 fields');
  await expect(load(bench, file.replace('semicolons', 'colons'))).rejects.toThrow('has been changed');
});
