import { expect, test } from 'vitest';
import { constantOf, expressionOf } from './stored-sql';

// The inputs are what MySQL 8.4 gives.
test.each([
  [String.raw`_utf8mb4\'it\\\'s \\\\ "Ã©" \\n x\'`, String.raw`'it''s \\ "é" \n x'`],
  [String.raw`(s in (_utf8mb3\'s\',_utf8mb3\'Ã©\\\\\'))`, String.raw`(s in ('s','é\\'))`],
  [String.raw`_latin1\'é\'`, "'é'"],
  ['uuid()', 'uuid()'],
])("MySQL's expression %s is SQL again", (stored, expression) => {
  expect(expressionOf(stored)).toBe(expression);
});

test.each([
  ['2024-01-01', 'date', "'2024-01-01'"],
  ['10:00:00', 'time', "'10:00:00'"],
  ["it's \\", 'text', "'it''s \\\\'"],
  ['0x6162', 'bytes', "x'6162'"],
  ['1.50', 'decimal', '1.50'],
  ["b'101'", 'integer', "b'101'"],
])("MySQL's constant %s is SQL again", (stored, kind, constant) => {
  expect(constantOf(stored, kind)).toBe(constant);
});
