import { expect, test } from 'vitest';
import { readBlock, toHtml, toText } from './clipboard';

const columns = ['a', 'b'].map((name, index) => ({ column: { name }, index }));
const loader = (_row, column) => async () => `whole ${column.name}`;
const row = { values: [{ preview: 'who', size: 7 }, { masked: true }] };

test('a preview is fetched whole, and a secret only when it is copied alone', async () => {
  expect(await readBlock([row], columns, loader)).toEqual({ values: [['whole a', null]], withheld: 1 });
  expect(await readBlock([row], columns.slice(1), loader)).toEqual({ values: [['whole b']], withheld: 0 });
});

test('refuses what cannot be fetched, or too much of it', async () => {
  await expect(readBlock([row], columns, () => null)).rejects.toThrow('the whole of "a"');
  await expect(readBlock(Array(201).fill(row), columns, loader)).rejects.toThrow('at most 200');
});

test('a block is quoted as spreadsheets read it, and one cell is not', () => {
  expect(
    toText([
      [1, null, ''],
      ['a\tb', 'say "hi"', 'x\ny'],
    ]),
  ).toBe('1\t\t""\n"a\tb"\t"say ""hi"""\t"x\ny"');
  expect(toText([['say "hi"\n']])).toBe('say "hi"\n');
});

test('only short numbers of numeric columns reach a spreadsheet as numbers', () => {
  const html = toHtml([['12.50', '9007199254740993', '007', '=1+1<b>']], [true, true, false, false]);
  expect(html.match(/<td>.*?<\/td>/g)).toEqual(['<td>12.50</td>']);
  expect(html.match(/mso-number-format/g)).toHaveLength(3);
  expect(html).not.toContain('<b>');
});
