import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ENGINES } from '../../../testing/databases';
import { isCode, tokenize } from './tokens';

test.each([
  ['mysql', `'a\\'b' "c" \`d\`\`e\` # f`, [`string 'a\\'b'`, 'string "c"', 'name `d``e`']],
  ['mysql', '1--1 -- x', ['number 1', 'symbol -', 'symbol -', 'number 1']],
  [
    'postgres',
    `'a\\' E'b\\'' $x$ $$ $x$ $1`,
    [`string 'a\\'`, `string E'b\\''`, 'string $x$ $$ $x$', 'placeholder $1'],
  ],
  ['postgres', '/* a /* b */ c */ a$b ? #', ['word a$b', 'symbol ?', 'symbol #']],
  ['sqlite', `/* a /* b */ [c d] :e 'f`, ['name [c d]', 'placeholder :e', `unclosed 'f`]],
])('%s splits %s', (engine, text, expected) => {
  const tokens = tokenize(text, engine).filter(isCode);
  expect(tokens.map((token) => `${token.kind} ${token.text}`)).toEqual(expected);
});

test.each(ENGINES)('the tokens of any text add up to it (%s)', (engine) => {
  const unit = fc.constantFrom(...`'"\`[]\\$-/*#;e1. \né😀`);
  fc.assert(
    fc.property(fc.string({ unit, maxLength: 30 }), (text) => {
      const tokens = tokenize(text, engine);
      expect(tokens.map((token) => token.text).join('')).toBe(text);
      expect(tokens.filter((token) => !text.startsWith(token.text, token.start))).toEqual([]);
    }),
    { seed: 3, numRuns: 500 },
  );
});
