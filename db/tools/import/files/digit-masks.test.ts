import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root } from '../../../../scripts/root.js';
import { describeEngines, useDatabase } from '../../../../testing/engines';
import { previewOf } from '../../../../testing/imports';

describeEngines('number formats that spell a code', (engine) => {
  const state = useDatabase(
    engine,
    'CREATE TABLE codes (id INT PRIMARY KEY, code VARCHAR(20), number DOUBLE PRECISION)',
  );

  // LibreOffice saved this workbook. Each row has one number twice, in the same format.
  test('give a text column what the sheet shows, and a number column the number', async () => {
    const { values } = await previewOf(
      state,
      'codes',
      readFileSync(join(root, 'testing/fixtures/spreadsheets/masks.xlsx')),
    );
    expect(values.map(([, ...cells]) => cells)).toEqual([
      ['02134-1234', 21341234],
      ['012-34-5678', 12345678],
      ['555-1234', 5551234],
      ['(212) 555-1234', 2125551234],
      ['012.345.678-90', 1234567890],
      ['ID-0042', 42],
      ['06 12 34 56 78', 612345678],
      ['001.10', 1.1],
      ['1234-56', 123456],
      ['0000/00', 0],
      // Formats of quantities, and masks that would garble a sign or drop a fraction.
      ['1234', 1234],
      ['1.5', 1.5],
      ['2', 2],
      ['-5', -5],
      ['1.5', 1.5],
      ['5', 5],
    ]);
  });
});
