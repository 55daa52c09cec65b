import { truncateSync } from 'node:fs';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { useDatabase } from '../../../testing/engines';
import { previewOf, tempFile } from '../../../testing/imports';
import { headerRow, workbookOf } from '../../../testing/workbooks';
import { openTable } from './files/open';

const CLEAN =
  'id,full_name,zip,price,active,born_on\n1,Zoë €,007,1234.5,1,2025-04-03\n2,"a, ""b""",,0.25,0,2024-12-25\n';
const VALUES = [
  [1, 'Zoë €', '007', '1234.5', 1, '2025-04-03'],
  [2, 'a, "b"', null, '0.25', 0, '2024-12-25'],
];
const rows = (first, second) =>
  `id;full_name;zip;price;active;born_on\n1;Zoë €;007;${first}\n2;"a, ""b""";;${second}\n`;
const objects = VALUES.map((values) =>
  Object.fromEntries(
    CLEAN.split('\n')[0]
      .split(',')
      .map((name, at) => [name, values[at]]),
  ),
);

describe('reading', () => {
  const state = useDatabase(
    'sqlite',
    `CREATE TABLE people (id INTEGER PRIMARY KEY, full_name TEXT, zip TEXT, price DECIMAL(10,3), active BOOLEAN,
      born_on DATE, seen_at DATETIME, took TIME, doc JSON)`,
  );
  const read = (contents, options?) => previewOf(state, 'people', contents, options);
  const column = async (name, texts, options?) => {
    const { values, rejected } = await read(`${name}\n${texts.map((text) => `"${text}"`).join('\n')}`, options);
    return [...values.flat(), ...rejected];
  };

  test.each(
    Object.entries({
      clean: CLEAN,
      'a byte-order mark': `\ufeff${CLEAN}`,
      'UTF-16': iconv.encode(CLEAN, 'utf-16le', { addBOM: true }),
      'UTF-16 with no mark': iconv.encode(CLEAN, 'utf-16be'),
      'Windows-1252': iconv.encode(CLEAN, 'windows-1252'),
      CRLF: CLEAN.replaceAll('\n', '\r\n'),
      CR: CLEAN.replaceAll('\n', '\r'),
      'mixed line ends, and none at the end': CLEAN.replace('\n', '\r\n').trimEnd(),
      'a title and blank rows': `People, 2025\n\n${CLEAN.replaceAll('\n', '\n,,,,,\n \n')}`,
      'trailing empty columns': CLEAN.replaceAll('\n', ',,\n'),
      'a space after each comma': CLEAN.replace(/,(?! )/g, ', '),
      'a space, but not before a quote': CLEAN.replace(/,(?![ "])/g, ', '),
      'other headers': CLEAN.replace(/.*/, ' ID ,fullName,ZIP,Price,Active,Born On'),
      'a sep= line': `sep=;\r\n${rows('1234.5;1;2025-04-03', '0.25;0;2024-12-25')}`,
      tabs: rows('1,234.50;TRUE;4/3/2025', '.25;FALSE;12/25/2024').replaceAll(';', '\t'),
      'decimal commas': rows('1.234,50;yes;03/04/2025', '0,25;No;25/12/2024'),
      'money and months': rows('1 234,5 €;Y;3 April 2025', '0,25 €;N;Dec 25th, 2024'),
      JSON: JSON.stringify(objects, null, 2),
      'wrapped JSON': JSON.stringify({ rows: objects, next: null }),
      NDJSON: objects.map((object) => JSON.stringify(object)).join('\r\n\r\n'),
    }),
  )('%s gives the same rows', async (_name, contents) => {
    expect(await read(contents)).toMatchObject({ rejected: [], values: VALUES });
  });

  test('a last row of totals is warned of', async () => {
    expect((await read('full_name,price\nTotal,1\nTea,2\n')).warnings.join()).not.toContain('totals');
    expect((await read('full_name,price\nTea,2\nTotal,2\n')).warnings.join()).toContain(
      'Line 3 looks like a row of totals',
    );
  });

  test('what is ambiguous is asked, with the option that settles it', async () => {
    await expect(column('born_on', ['03/04/2025'])).rejects.toThrow(
      'Line 2, "born_on": "03/04/2025" is ambiguous. Use --date-order dmy for 3 April 2025, or --date-order mdy for 4 March 2025.',
    );
    await expect(column('price', ['1,234'])).rejects.toThrow('Use --decimal "." for 1234, or --decimal "," for 1.234.');
    expect(await column('born_on', ['03/04/2025'], { dateOrder: 'mdy' })).toEqual(['2025-03-04']);
    expect(await column('price', ['1,234'], { columns: { price: { decimal: ',' } } })).toEqual(['1.234']);
    expect(await column('id', ['1,234'])).toEqual([1234]);
  });

  test('a format holds for the whole column, whichever row settles it', async () => {
    expect((await column('born_on', [...Array(20_000).fill('03/04/2025'), '04/13/2025']))[0]).toBe('2025-03-04');
    expect(await column('price', ['1,5', '2,5', '3.5'])).toEqual([
      '1.5',
      '2.5',
      '4 price: "3.5" is not a number in this column, whose decimal mark is ",".',
    ]);
    await expect(column('born_on', ['13/04/2025', '04/13/2025', '03/04/2025'])).rejects.toThrow('ambiguous');
    expect(
      await column('seen_at', ['2024-03-10T02:30', '10.3.2024 2:30', 'Mar 10, 2024 12:05 AM', '2024/3/10']),
    ).toEqual(['2024-03-10 02:30:00', '2024-03-10 02:30:00', '2024-03-10 00:05:00', '2024-03-10 00:00:00']);
    expect(await column('id', ['(12)', '1.23457E+15', '1,2,3'])).toEqual([
      -12,
      expect.stringMatching(/rounded by a spreadsheet/),
      expect.stringMatching(/not a number/),
    ]);
  });

  test('an unknown header is reported, and can be mapped or left out', async () => {
    const file = 'id,ful_nme\n1,Ann';
    await expect(read(file)).rejects.toThrow('no column for the header "ful_nme". Did you mean "full_name"?');
    await expect(read('id,zip,\n1,2,stray')).rejects.toThrow('"Column 3"');
    await expect(read('id,zip,ZIP\n1,2,3')).rejects.toThrow('"zip" and "ZIP" both fill "zip"');
    expect((await read(file, { columns: { ful_nme: { to: 'zip' } } })).values).toEqual([[1, 'Ann']]);
    expect((await read(file, { columns: { ful_nme: { to: null } } })).values).toEqual([[1]]);
    expect(
      (await read('1,x', { headerLine: 0, columns: { 'Column 1': { to: 'id' }, 'Column 2': { to: 'zip' } } })).values,
    ).toEqual([[1, 'x']]);
  });

  test('JSON keeps long numbers, and nested values', async () => {
    expect((await read('{"id": 9007199254740993, "doc": {"a": [1.10, "}"]}}')).values).toEqual([
      ['9007199254740993', '{"a":[1.10,"}"]}'],
    ]);
  });

  test('spreadsheet cells keep their digits and their clock', async () => {
    const cells =
      '<c><v>9007199254740993</v></c><c><v>19.989999999999998</v></c><c s="1"><v>45750</v></c><c s="2"><v>45361.104166666664</v></c><c s="3"><v>1.5</v></c><c s="4"><v>7</v></c><c t="inlineStr"><is><r><t>&#128512;</t></r><r><t>_x000D_</t></r><rPh><t>hint</t></rPh></is></c>';
    const header = headerRow('id', 'price', 'born_on', 'seen_at', 'took', 'zip', 'full_name');
    expect(
      await read(await workbookOf(`${header}<row>${cells}</row><row r="9"><c r="B9" t="e"><v>#N/A</v></c></row>`)),
    ).toMatchObject({
      values: [['9007199254740993', '19.99', '2025-04-03', '2024-03-10 02:30:00', '36:00:00', '00007', '😀\r']],
      rejected: ['9 price: "#N/A" is an error of the spreadsheet.'],
    });
  });

  test.each([
    ['', 'The file is empty.'],
    ['id,zip\n1,a\n2,"open\n3,c\n', 'Line 3: a field opens with a quote'],
    ['[{"id": 1},\n{"id": 2}', 'The list of rows is not closed'],
    ['{"id": 1}\n{"id": 2,}', 'The row at line 2: This is not valid JSON'],
    [Buffer.concat([Buffer.from('id,zip\n1,éé\n2,'), Buffer.of(0xe9)]), 'Line 3 has bytes that are not UTF-8'],
    [Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'old .xls workbook'],
  ])('a broken file names its fault (%#)', (contents, message) => expect(read(contents)).rejects.toThrow(message));

  test('a file past the limit is refused, and so is a workbook that unpacks past it or lies about that', async () => {
    const large = tempFile('id\n');
    truncateSync(large, 2 ** 30 + 1);
    await expect(openTable(large, {}, () => 0)).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
    const workbook = await workbookOf(headerRow('id').repeat(1000));
    const declaring = (size) => {
      workbook.writeUInt32LE(size, workbook.lastIndexOf('PK\x01\x02') + 24);
      return read(workbook);
    };
    await expect(declaring(2 ** 31)).rejects.toThrow('unpacks to more than 1,024 MB');
    await expect(declaring(100)).rejects.toThrow('too many bytes');
  });
});
