import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeRows, encodeRows } from './row-codec';
import { RowSet } from './row-set';

const kinds = [
  fc.string({ unit: 'binary' }),
  fc.double(),
  fc.constantFrom(0, -0),
  fc.boolean(),
  fc.bigInt({ min: -(2n ** 53n) - 2n, max: 2n ** 53n + 2n }),
  fc.bigInt(),
  fc.uint8Array().map((bytes) => Buffer.from(bytes)),
];

test('rows come back with every value and storage class, whatever their columns mix', () => {
  const cells = fc
    .subarray([...kinds, fc.constant(null)], { minLength: 1, maxLength: 2 })
    .map((some) => fc.oneof(...some));
  const tables = fc.array(cells, { maxLength: 4 }).chain((columns) => fc.array(fc.tuple(...columns), { maxLength: 4 }));
  fc.assert(
    fc.property(tables, (rows) => {
      expect(decodeRows(JSON.parse(JSON.stringify(encodeRows(rows))))).toStrictEqual(rows.map((row) => [...row]));
    }),
    { seed: 11, numRuns: 1000 },
  );
});

test('a set of rows holds just the keys that were added', () => {
  const key = fc.oneof(fc.integer({ min: -70, max: 70 }), fc.maxSafeInteger(), fc.constantFrom(0.5, '1', 2 ** 60));
  fc.assert(
    fc.property(fc.array(key, { maxLength: 60 }), (keys) => {
      const [set, plain, model] = [new RowSet(), new Set(), { name: 'posts' }];
      for (const one of keys) {
        expect([set.has(model, [one]), set.add(model, [one])]).toEqual([plain.has(one), !plain.has(one)]);
        plain.add(one);
      }
    }),
    { seed: 11 },
  );
});
