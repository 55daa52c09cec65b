import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { inflateRawSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { SHEET_PATH } from './workbook';
import { writeXlsx } from './xlsx';

async function cellOf(value, type) {
  const pieces = [];
  for await (const piece of writeXlsx('t', [{ name: 'a', type }], [[[value]]])) pieces.push(piece);
  const file = Buffer.concat(pieces);
  const sheet = inflateRawSync(file.subarray(file.indexOf(SHEET_PATH) + SHEET_PATH.length));
  return /<row r="2">(.*)<\/row>/s.exec(sheet)[1];
}

const text = (content) => `<c r="A2" s="1" t="inlineStr"><is><t xml:space="preserve">${content}</t></is></c>`;

test.each([
  [null, { kind: 'text' }, '<c r="A2"/>'],
  ['', { kind: 'text' }, text('')],
  ['=A1&"<"\r', { kind: 'text' }, text('=A1&amp;"&lt;"_x000D_')],
  ['12', { kind: 'text' }, text('12')],
  [12, { kind: 'integer' }, '<c r="A2" s="3"><v>12</v></c>'],
  [9007199254740991, { kind: 'integer' }, text('9007199254740991')],
  ['10.10', { kind: 'decimal', scale: 2 }, '<c r="A2" s="5"><v>10.10</v></c>'],
  ['10.10', { kind: 'decimal' }, text('10.10')],
  ['2024-03-10 02:30:00.123456', { kind: 'datetime' }, text('2024-03-10 02:30:00.123456')],
  [false, { kind: 'boolean' }, '<c r="A2" t="b"><v>0</v></c>'],
])('the cell of %j as %j', async (value, type, cell) => {
  expect(await cellOf(value, type)).toBe(cell);
});

test('rows are read no faster than the file is taken, and no longer', async () => {
  let [read, closed] = [0, false];
  async function* batches() {
    try {
      for (; read < 2000; read++) yield [[randomBytes(15_000).toString('hex')]];
    } finally {
      closed = true;
    }
  }
  const file = writeXlsx('t', [{ name: 'a', type: { kind: 'text' } }], batches());
  while (read < 10) await file.next();
  await sleep(300);
  expect(read).toBeLessThan(100);
  await file.return();
  expect(closed).toBe(true);
});
