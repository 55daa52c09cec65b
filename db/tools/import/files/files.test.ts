import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { workbench } from '../../../../testing/changes';
import { importOf, tempFile } from '../../../../testing/imports';
import { headerRow, workbookOf } from '../../../../testing/workbooks';
import { RowsmithError } from '../../../base/errors/errors';
import { writeCsvField } from '../../../base/values/file-conventions';
import { surveyTable } from '../values/survey';
import { openCsv } from './csv';
import { openTable } from './open';

const FOLDER = process.env.PUBLIC_FIXTURES;
const PIECES = [...',;\t"\'\r\n{}[]:\\ .-/019aé\0\ufeff😀', '""', 'sep=', '{"a":', '__proto__', '1e999', '03/04/25'];
const noise = fc.array(fc.constantFrom(...PIECES), { maxLength: 40 }).map((parts) => parts.join(''));

test('CSV gives back what was written, with its lines, wherever the pieces are cut', async () => {
  const field = fc.option(noise, { freq: 4 });
  const table = fc.array(fc.tuple(fc.constant('x'), field, field), { maxLength: 6 });
  await fc.assert(
    fc.asyncProperty(
      table,
      fc.integer({ min: 1, max: 30 }),
      fc.constantFrom('\n', '\r\n', '\r'),
      async (rows, size, end) => {
        const lines = [['a', 'b', 'c'], ...rows].map(
          (row) => row.map((text) => writeCsvField(text, 3)).join(',') + end,
        );
        const text = lines.join('');
        async function* pieces() {
          for (let at = 0; at < text.length; at += size) yield text.slice(at, at + size);
        }
        const read = [];
        for await (const batch of openCsv(pieces, text, {}, (headers) =>
          Number(headers.join('|') === 'a|b|c' && headers.length === 3),
        ).rows())
          read.push(...batch.map(({ line, fields }) => ({ line, fields })));
        const lineOf = (index) =>
          lines
            .slice(0, index + 1)
            .join('')
            .split(end.at(-1)).length;
        expect(read).toEqual(rows.map((fields, index) => ({ line: lineOf(index), fields })));
      },
    ),
    { seed: 5, numRuns: 400 },
  );
});

test('any file is either read or refused with a reason', { timeout: 60_000 }, async () => {
  const path = tempFile('');
  const sheet = `${headerRow('a', 'b')}<row r="2"><c r="A2" s="2"><v>45361.5</v></c><c t="s"><v>0</v></c></row>`;
  const workbook = await workbookOf(sheet);
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 });
  const damagedZip = edits.map((list) =>
    list.reduce(
      (bytes, [at, byte]) => bytes.fill(byte, at % bytes.length, (at % bytes.length) + 1),
      Buffer.from(workbook),
    ),
  );
  const damagedSheet = fc
    .tuple(
      fc.nat(sheet.length),
      fc.nat(9),
      fc.oneof(noise, fc.constantFrom('ZZZZZZZZ', '9'.repeat(400), '&#99999999;', '<c>', '-')),
    )
    .map(([at, cut, text]) => workbookOf(sheet.slice(0, at) + text + sheet.slice(at + cut)));
  const outcomes = { read: 0, refused: 0 };
  await fc.assert(
    fc.asyncProperty(
      fc.oneof(
        noise,
        noise.map((text) => `[{"a":${text}}]`),
        fc.uint8Array(),
        damagedZip,
        damagedSheet,
      ),
      async (contents) => {
        writeFileSync(path, await contents);
        try {
          await surveyTable(await openTable(path, {}, () => 0));
          outcomes.read++;
        } catch (error) {
          if (!(error instanceof RowsmithError) || !['INVALID_FILE', 'LIMIT_EXCEEDED'].includes(error.code))
            throw error;
          outcomes.refused++;
        }
      },
    ),
    { seed: 5, numRuns: 800 },
  );
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(100);
});

describe.skipIf(!FOLDER)('public files', () => {
  const file = (...path) => readFileSync(join(FOLDER, ...path));

  test('csv-spectrum', async () => {
    const names = readdirSync(join(FOLDER, 'csv-spectrum/csvs')).map((name) => name.replace('.csv', ''));
    const cases = names.map((name) => [name, JSON.parse(String(file('csv-spectrum/json', `${name}.json`)))]);
    const columnsOf = (rows) => Object.keys(rows[0]).map((key) => `"${key}"`);
    const tables = cases.map(
      ([name, rows]) => `CREATE TABLE "${name}" (id INTEGER PRIMARY KEY, ${columnsOf(rows).join(' TEXT, ')} TEXT)`,
    );
    const bench = await workbench('sqlite', tables.join(';'));
    expect(cases).toHaveLength(11);
    for (const [name, rows] of cases) {
      await bench.apply(await importOf(bench, name, file('csv-spectrum/csvs', `${name}.csv`)));
      expect(await bench.sql(`SELECT ${columnsOf(rows).join()} FROM "${name}"`), name).toEqual(rows.map(Object.values));
    }
  });

  test('readxl', async () => {
    const bench = await workbench(
      'sqlite',
      `CREATE TABLE deaths (name TEXT PRIMARY KEY, profession TEXT NOT NULL, age INT NOT NULL, has_kids BOOLEAN, date_of_birth DATE, date_of_death DATE);
      CREATE TABLE quakes (id INTEGER PRIMARY KEY, lat DECIMAL(5,2), long DECIMAL(5,2), depth INT, mag DECIMAL(2,1), stations INT);
      CREATE TABLE geometry (b3 TEXT PRIMARY KEY, c3 TEXT, d3 TEXT);
      CREATE TABLE typed (id INTEGER PRIMARY KEY, value TEXT, explanation TEXT)`,
    );
    const load = async (model, name, options?) =>
      (await bench.apply(await importOf(bench, model, file('readxl', name), options))).counts;
    expect(await load('deaths', 'deaths.xlsx', { skipInvalid: true })).toMatchObject({ inserted: 10, skipped: 4 });
    expect(await load('deaths', 'deaths.xlsx', { skipInvalid: true, sheet: 'other' })).toMatchObject({ inserted: 10 });
    expect((await bench.sql('SELECT * FROM deaths'))[0]).toEqual([
      'David Bowie',
      'musician',
      '69',
      '1',
      '1947-01-08',
      '2016-01-10',
    ]);
    expect(await load('quakes', 'datasets.xlsx')).toMatchObject({ inserted: 1000 });
    expect((await bench.sql('SELECT * FROM quakes'))[0]).toEqual(['1', '-20.42', '181.62', '562', '4.8', '41']);
    await load('geometry', 'geometry.xlsx');
    expect((await bench.sql('SELECT * FROM geometry')).join(' ')).toBe('B4,C4,D4 B5,C5,D5 B6,C6,D6');
    await load('typed', 'type-me.xlsx', { sheet: 'date_coercion', columns: { 'maybe a datetime?': { to: 'value' } } });
    expect((await bench.sql('SELECT value FROM typed')).flat()).toEqual([
      null,
      '2016-05-23',
      '2016-04-28 11:30:00',
      'true',
      'cabbage',
      '4.3',
      '39448',
    ]);
  });
});
