import fc from 'fast-check';
import { expect, test } from 'vitest';
import { describeEngines, useDatabase } from '../../../../testing/engines';
import { bind, bindParameter, join, sql } from '../../../base/sql/fragment';

const hex = (value) => Buffer.from(value).toString('hex').toUpperCase();

describeEngines(
  'the values of a statement',
  (engine) => {
    const state = useDatabase(engine, 'CREATE TABLE t (id INT)');
    const select = async (expressions) =>
      (await state.database.read((session) => session.run(sql`SELECT ${join(expressions)}`))).rows[0];

    test('arrive whole at each length where their encoding changes', async () => {
      const lengths = [0, 1, 62, 63, 83, 84, 85, 125, 126, 249, 250, 251, 252, 255, 256, 65_535, 65_536];
      const values = lengths.flatMap((length) => [
        ...['a', 'é', '€', '😀', '\0'].map((letter) => letter.repeat(length)),
        Buffer.alloc(length, 0xfb),
      ]);
      expect(await select(values.map((value) => sql`HEX(${bind(value)})`))).toEqual(values.map(hex));
    });

    test('keep every digit', async () => {
      const edges = [63n, 64n, 70n].flatMap((bits) => [-1n, 0n, 1n].map((step) => 2n ** bits + step));
      const wholes = [0n, ...edges, ...edges.map((edge) => -edge), Number.MAX_SAFE_INTEGER, -1];
      expect(await select(wholes.map((value) => sql`CONCAT(${bind(value)})`))).toEqual(wholes.map(String));
      const doubles = [0.1, -1e-300, 2 ** 53, Number.MAX_VALUE];
      expect(await select(doubles.map((value) => sql`${bind(value)} + 0e0`))).toEqual(doubles);
      const decimal = bindParameter({ value: '12345678901234567890.0000000001', decimal: true });
      expect(await select([sql`CONCAT(${decimal} - 12345678901234567890)`])).toEqual([
        expect.stringMatching(/^0\.00000000010*$/),
      ]);
    });

    test('stay in their places among NULLs', async () => {
      const cell = fc.oneof(fc.constant(null), fc.boolean(), fc.integer(), fc.string({ unit: 'grapheme' }));
      for (const cells of fc.sample(fc.array(cell, { minLength: 1, maxLength: 40, size: 'max' }), { seed: 1 })) {
        expect(await select(cells.map((value) => sql`HEX(CAST(${bind(value)} AS CHAR))`))).toEqual(
          cells.map((value) => (value === null ? null : hex(String(typeof value === 'boolean' ? +value : value)))),
        );
      }
    });

    test('are refused when they do not match the placeholders', async () => {
      await expect(select([sql`?`, bind(1)])).rejects.toMatchObject({ code: 'DATABASE_ERROR' });
      expect(await select([sql`CONCAT(${bind(1)})`])).toEqual(['1']);
    });
  },
  ['mysql'],
);
