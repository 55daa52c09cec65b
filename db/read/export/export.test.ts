import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { readSheet } from 'read-excel-file/node';
import { describe, expect, onTestFinished, test } from 'vitest';
import { awkwardSql } from '../../../testing/awkward';
import { blogSql } from '../../../testing/blog';
import { createDatabase } from '../../../testing/databases';
import { describeEngines, queryRows, useDatabase } from '../../../testing/engines';
import {
  fitsNumberCell,
  readCsvField,
  readXlsxText,
  writeCsvField,
  writeXlsxText,
} from '../../base/values/file-conventions';
import { prepareQuery } from '../query/run';
import { exportRows } from './export';

async function exported(database, model, format, conditions = {}, pieces = []) {
  const query = await prepareQuery(database, model, conditions);
  for await (const piece of exportRows(database, query, format)) pieces.push(Buffer.from(piece));
  return Buffer.concat(pieces);
}

function readCsv(file) {
  const cast = (field, { quoting }) => ({ field, quoting });
  const rows = parse(file, { cast, skip_empty_lines: true, bom: true });
  return rows.map((row) => row.map(({ field, quoting }) => readCsvField(field, quoting, row.length)));
}

const asText = (rows) => rows.map((row) => row.map((value) => (value === null ? null : String(value))));
const withHeadings = (records) => asText([Object.keys(records[0]), ...records.map(Object.values)]);
const readXlsx = (file) => readSheet(file, { trim: false, parseNumber: (digits) => digits });

const PIECES = [...`'"=+-@,; \t\r\n\0\ufeff1a😀＝`, '\\N', '_x000D_', '_x005f', '_', '\u001b'];
const texts = fc.array(fc.constantFrom(...PIECES), { maxLength: 5 }).map((pieces) => pieces.join(''));

test('any text comes back from CSV, and none starts a formula', () => {
  const tables = fc
    .integer({ min: 1, max: 3 })
    .chain((width) => fc.array(fc.array(fc.option(texts), { minLength: width, maxLength: width }), { minLength: 1 }));
  const property = fc.property(tables, (rows) => {
    const file = rows.map((row) => `${row.map((text) => writeCsvField(text, row.length)).join(',')}\n`).join('');
    expect(readCsv(file)).toEqual(rows);
    for (const field of parse(file).flat()) if (!/^-\d+$/.test(field)) expect(field).not.toMatch(/^\s*[=+\-@]|^[\t\r]/);
  });
  fc.assert(property, { seed: 3, numRuns: 500 });
});

test('any text comes back from xlsx, by way of characters that XML keeps', () => {
  const property = fc.property(texts, (text) => {
    expect(writeXlsxText(text)).not.toMatch(/(?![\t\n])\p{Cc}/u);
    expect(readXlsxText(writeXlsxText(text))).toBe(text);
  });
  fc.assert(property, { seed: 3, numRuns: 2000 });
});

test('only a number that a spreadsheet keeps is a number', () => {
  expect(['0', '-0.50', '999999999999999', '0.000123456789012345'].filter(fitsNumberCell)).toHaveLength(4);
  expect(['1000000000000001', '0.30000000000000004', '-0', '007', '1e21', 'NaN', ''].filter(fitsNumberCell)).toEqual(
    [],
  );
});

const TABLES = ['big_keys', 'exact_values', 'binary_keys', 'no_key', 'order_lines', 'Odd Names'];

describeEngines('exports of awkward values', (engine) => {
  const state = useDatabase(engine, awkwardSql(engine));

  test.each(TABLES)('%s comes back from each kind of file', async (model) => {
    const records = await queryRows(state.database, model);
    const file = (format) => exported(state.database, model, format);
    expect(JSON.parse(await file('json'))).toEqual(records);
    expect(
      String(await file('ndjson'))
        .trimEnd()
        .split('\n')
        .map((line) => JSON.parse(line)),
    ).toEqual(records);
    expect(readCsv(await file('csv'))).toEqual(withHeadings(records));
    // This reader gives null for empty text too, and leaves the format's escapes to its caller.
    const sheet = asText(await readXlsx(await file('xlsx'))).map((row) => row.map((text) => readXlsxText(text ?? '')));
    expect(sheet).toEqual(withHeadings(records).map((row) => row.map((text) => text ?? '')));
  });

  test('INSERT statements rebuild the tables', async () => {
    const copy = await createDatabase(engine, awkwardSql(engine));
    onTestFinished(() => copy.drop());
    const database = await copy.open();
    await copy.sql(['line_notes', ...TABLES].map((name) => `DELETE FROM ${database.dialect.quote(name)};`).join(''));
    for (const model of [...TABLES, 'line_notes']) {
      await copy.sql(String(await exported(state.database, model, 'sql')));
      expect(await queryRows(database, model)).toEqual(await queryRows(state.database, model));
    }
  });
});

describeEngines('exports of a query', (engine) => {
  const state = useDatabase(engine, blogSql(engine));
  const text = async (...args) => String(await exported(state.database, ...args));

  test('hold real secrets, and a lone NULL is no blank line', async () => {
    expect(await text('users', 'csv', { __select: ['password'] })).toBe('password\nhash-one\nhash-two\n\\N\n');
  });

  test('hold groups and related rows', async () => {
    expect(await text('posts', 'csv', { __groupBy: ['user_id'] })).toBe('user_id,count\n1,2\n2,2\n4,1\n');
    const document = { id: 1, __select: ['name'], __with: ['country'] };
    expect(await text('users', 'csv', document)).toBe('name,country\nnorth,"{""id"":1,""name"":""Norway""}"\n');
    await expect(text('users', 'sql', document)).rejects.toThrow(/cannot hold the related rows/);
  });

  test('of no rows are still whole files', async () => {
    const files = await Promise.all(['csv', 'json', 'ndjson', 'sql'].map((format) => text('tags', format, { id: 0 })));
    expect(files).toEqual(['id,name\n', '[]\n', '', 'BEGIN;\nCOMMIT;\n']);
    expect(await readXlsx(await exported(state.database, 'tags', 'xlsx', { id: 0 }))).toEqual([['id', 'name']]);
  });
});

describe('limits and failures', () => {
  const numbers = (count) => `WITH RECURSIVE n(id) AS (SELECT 1 UNION ALL SELECT id + 1 FROM n LIMIT ${count})`;
  const state = useDatabase(
    'sqlite',
    `CREATE TABLE notes (id INTEGER PRIMARY KEY, body TEXT);
    ${numbers(5000)} INSERT INTO notes SELECT id, printf('%.100c', 'x') FROM n;
    INSERT INTO notes VALUES (5001, printf('%.32767c', 'x')), (5002, printf('%.32768c', 'x'));
    CREATE VIEW many AS ${numbers(1_048_576)} SELECT id FROM n;
    CREATE VIEW failing AS SELECT body, abs(-9223372036854775807 - (id = 4500)) AS size FROM notes;`,
  );

  test('xlsx takes a cell at its limit, and refuses one past it', async () => {
    const sheet = await readXlsx(await exported(state.database, 'notes', 'xlsx', { __limit: 5001 }));
    expect([sheet.length, sheet.at(-1)[1].length]).toEqual([5002, 32_767]);
    await expect(exported(state.database, 'notes', 'xlsx')).rejects.toThrow(/Row 5002, "body".*32,767 characters/);
  });

  test('xlsx refuses too many rows before it writes a byte', async () => {
    const pieces = [];
    await expect(exported(state.database, 'many', 'xlsx', {}, pieces)).rejects.toThrow(/more than 1,048,575 rows/);
    expect(pieces).toEqual([]);
  });

  test.each([
    ['csv', readCsv],
    ['json', JSON.parse],
    [
      'ndjson',
      (file) =>
        String(file)
          .trimEnd()
          .split('\n')
          .map((line) => JSON.parse(line)),
    ],
    ['xlsx', readXlsx],
    ['sql', (file) => state.test.sql(`CREATE TEMP TABLE failing (body, size); ${file}`)],
  ])('%s that fails on the way cannot be read as a whole file', async (format, read) => {
    await read(await exported(state.database, 'failing', format, { __limit: 4000 }));
    const pieces = [];
    await expect(exported(state.database, 'failing', format, {}, pieces)).rejects.toThrow(/overflow/);
    expect(pieces.length).toBeGreaterThan(1);
    await expect(async () => read(Buffer.concat(pieces))).rejects.toThrow();
  });
});
