import fc from 'fast-check';
import { expect, it } from 'vitest';
import { linesOf, tokensOf } from './tokens';

const coloured = (sql, engine) =>
  tokensOf(sql, engine)
    .filter(({ kind }) => kind !== 'plain')
    .map(({ kind, text }) => `${kind} ${text}`);

it('pieces always join to the text that was given', () => {
  const piece = fc.constantFrom(
    ...["'", '"', '`', '\\', '-- ', '/*', '*/', '\n', 'select', ' ', '1.5', '?', '$1', 'é😀'],
  );
  fc.assert(
    fc.property(fc.string({ unit: piece, maxLength: 30 }), fc.constantFrom('mysql', 'sqlite'), (sql, engine) => {
      expect(
        linesOf(tokensOf(sql, engine))
          .flat()
          .map(({ text }) => text)
          .join(''),
      ).toBe(sql);
    }),
    { seed: 7, numRuns: 500 },
  );
});

it('words inside strings and names are not keywords', () => {
  expect(coloured(`SELECT "from" FROM t2 WHERE a = 'it''s or ?' AND b > $1 LIMIT 5`)).toEqual([
    'keyword SELECT',
    'name "from"',
    'keyword FROM',
    'keyword WHERE',
    "string 'it''s or ?'",
    'keyword AND',
    'placeholder $1',
    'keyword LIMIT',
    'number 5',
  ]);
});

it('a backslash escapes a quote only in MySQL', () => {
  expect(coloured("'a\\' OR 1", 'postgres')).toEqual(["string 'a\\'", 'keyword OR', 'number 1']);
  expect(coloured("'a\\' OR 1'", 'mysql')).toEqual(["string 'a\\' OR 1'"]);
});
