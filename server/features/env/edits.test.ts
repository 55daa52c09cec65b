import dotenv from 'dotenv';
import { expand } from 'dotenv-expand';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { hasPhpdotenv, readWithPhpdotenv } from '../../../testing/phpdotenv';
import { editEntry } from './edits';
import { readSheet } from './items';
import { editText, maskedText } from './text-mode';

const item = (key, nth = 0) => ({ key, nth });
const edit = (text, dialect, change, laravel = false) => editEntry(text, { dialect, laravel }, change);

const PIECES = [
  '"',
  "'",
  '`',
  '$',
  '${HOST}',
  '$HOST',
  '$&',
  '#',
  '\\',
  '\\n',
  '\n',
  '\r',
  '\t',
  ' ',
  '=',
  '="',
  'a',
  'é',
  '日',
  '😀',
  '\u2028',
  '\u00a0',
];
const LINES = [
  '',
  '# note',
  '# OLD="x"',
  'HOST=db',
  'export PORT = 80 # web',
  'EMPTY=',
  "ONE='a b'",
  'TWO="a#b"',
  'LONG="a\nb"',
  'URL=${HOST}/x',
];
const TARGETS = [
  '',
  'KEY=',
  'KEY= # why',
  'KEY=old#cut',
  'export KEY="o\nld" # why',
  "KEY='old'",
  'KEY=1\nKEY=2',
  '# KEY=old',
];
const lines = fc.array(fc.constantFrom(...LINES), { maxLength: 4 });
const files = fc
  .tuple(lines, fc.constantFrom(...TARGETS), lines, fc.constantFrom('\n', '\r\n', '\r'))
  .map(([above, target, below, ending]) => [...above, target, ...below].join('\n').replaceAll('\n', ending));
const values = fc.oneof(
  { weight: 4, arbitrary: fc.array(fc.constantFrom(...PIECES), { maxLength: 7 }).map((list) => list.join('')) },
  { weight: 1, arbitrary: fc.string({ unit: 'grapheme' }) },
);

const readExpanded = (text) => {
  const parsed = dotenv.parse(text);
  return { ...expand({ parsed, processEnv: { ...parsed } }).parsed };
};
/** The quotes that are not in a value, and in which dotenv reads it back even when a stray one follows. */
const quotesFor = (value) =>
  ['"', "'", '`'].filter((quote) => {
    const inner = quote === '"' ? value.replaceAll('\n', '\\n').replaceAll('\r', '\\r') : value;
    return !value.includes(quote) && dotenv.parse(`A=${quote}${inner}${quote}\n# ${quote}`).A === value;
  });
const LIBRARIES = {
  php: readWithPhpdotenv,
  node: (texts) => texts.map((text) => ({ ...dotenv.parse(text) })),
  expand: (texts) => texts.map(readExpanded),
};

describe.each(['php', 'node', 'expand'])('%s', (dialect) => {
  test.skipIf(dialect === 'php' && !hasPhpdotenv)(
    'the real library reads back any value, and the other keys as before',
    () => {
      const written = fc.sample(fc.tuple(files, values), { seed: 7, numRuns: 4000 }).flatMap(([before, value]) => {
        const last = readSheet(before, dialect).items.findLast(({ key, state }) => key === 'KEY' && state === 'active');
        try {
          const change = last
            ? { kind: 'set', item: item('KEY', last.nth), value }
            : { kind: 'add', key: 'KEY', value };
          return [{ before, value, after: edit(before, dialect, change) }];
        } catch (error) {
          // Only dotenv has values that it cannot hold: those that no kind of quotes suits.
          expect([dialect, error.message]).toEqual([
            expect.not.stringMatching('php'),
            expect.stringMatching('cannot hold'),
          ]);
          expect(quotesFor(value), JSON.stringify(value)).toEqual([]);
          return [];
        }
      });
      expect(written.length).toBeGreaterThan(3000);
      const [was, is] = ['before', 'after'].map((side) => LIBRARIES[dialect](written.map((sample) => sample[side])));
      for (const [index, { value, after }] of written.entries()) {
        expect(is[index], JSON.stringify(after)).toEqual({ ...was[index], KEY: value });
      }
    },
  );

  test('commenting out and back in, or saving the text untouched, gives the same file', () => {
    fc.assert(
      fc.property(files, (start) => {
        const text = `DB_PASSWORD="se cret"\n${start}`;
        const sheet = readSheet(text, dialect);
        for (const { key, nth } of sheet.items.filter(({ state }) => state === 'active')) {
          const off = edit(text, dialect, { kind: 'comment', item: { key, nth } });
          expect(edit(off, dialect, { kind: 'uncomment', item: { key, nth } })).toBe(text);
        }
        expect(editText(text, dialect, maskedText(sheet).text)).toBe(text);
      }),
      { seed: 7, numRuns: 300 },
    );
  });
});

test.each([
  [
    'php',
    'export AB = old # why\r\nC=1',
    { kind: 'set', item: item('AB'), value: 'a b' },
    'export AB = "a b" # why\r\nC=1',
  ],
  ['php', "A='old'", { kind: 'set', item: item('A'), value: 'new' }, "A='new'"],
  ['php', 'A=ab#cd', { kind: 'set', item: item('A'), value: 'ab#cd' }, 'A="ab#cd"'],
  ['php', 'A=My App\nB=1', { kind: 'set', item: item('A'), value: 'My App' }, 'A="My App"\nB=1'],
  ['php', 'A="open\nB=1', { kind: 'set', item: item('A'), value: 'shut' }, 'A=shut\nB=1'],
  ['php', 'A', { kind: 'set', item: item('A'), value: '1' }, 'A=1'],
  ['php', '', { kind: 'add', key: 'A', value: '${B}/\\${C}$', template: true }, 'A="${B}/\\${C}\\$"\n'],
  ['expand', '', { kind: 'add', key: 'A', value: 'pa$word' }, "A='pa\\$word'\n"],
  ['node', 'A=1\r\nB=2', { kind: 'add', key: 'C', value: '3' }, 'A=1\r\nB=2\r\nC=3\r\n'],
  ['node', 'A=1\nB=2', { kind: 'add', key: 'C', value: '3', after: item('A') }, 'A=1\nC=3\nB=2'],
  ['node', 'export A="x" # c', { kind: 'rename', item: item('A'), key: 'B' }, 'export B="x" # c'],
  ['node', '# top\nA="x\ny"\nB=2\n', { kind: 'remove', item: item('A') }, '# top\nB=2\n'],
])('%s: %j with %j', (dialect, before, change, after) => {
  expect(edit(before, dialect, change)).toBe(after);
});

test("values survive Laravel's env(), and its words stay words unless they are meant as text", () => {
  const add = (value, asText) => edit('', 'php', { kind: 'add', key: 'A', value, asText }, true);
  expect([add("'x'"), add('null'), add('null', true)]).toEqual([`A="''x''"\n`, 'A=null\n', `A="'null'"\n`]);
});

test.each([
  ['node', '', { kind: 'add', key: 'A', value: 'hunter2#\\' }, /cannot hold/],
  ['node', '', { kind: 'add', key: 'A', value: 'hunter2\0' }, /NUL/],
  ['node', '', { kind: 'add', key: 'A', value: 'mysql://hunter2:••••••••@db' }, /mask/],
  ['php', '', { kind: 'add', key: 'A=hunter2', value: '' }, /name can hold/],
  ['php', 'A=1\nB=2', { kind: 'rename', item: item('A'), key: 'B' }, /already set/],
  ['php', 'A=1\nB="hunter2', { kind: 'add', key: 'C', value: '1' }, /line 2 is never closed/],
  ['node', 'A=\nB=1\n"hunter2"', { kind: 'remove', item: item('B') }, /stray quote/],
])('%s: %j refuses %j, and repeats no value', (dialect, text, change, reason) => {
  expect(() => edit(text, dialect, change)).toThrow(reason);
  expect(() => edit(text, dialect, change)).not.toThrow(/hunter2/);
});

describe('the text mode', () => {
  const text = 'A=1\r\n# DB_PASSWORD=old\nDB_PASSWORD="new one"\r\nURL=mysql://u:pw@db/x\r\n';
  const shown = maskedText(readSheet(text, 'php')).text;

  test('a mask follows its line, and untouched lines keep their ends', () => {
    expect(shown).toBe('A=1\n# DB_PASSWORD=••••1••••\nDB_PASSWORD="••••2••••"\nURL=mysql://u:••••3••••@db/x\n');
    expect(editText(text, 'php', shown.replace('A=1', 'A=2').replace('@db', '@host'))).toBe(
      text.replace('A=1', 'A=2').replace('@db', '@host'),
    );
    expect(editText(text, 'php', 'PASS=••••1••••\n')).toBe('PASS=old\r\n');
  });

  test.each(['A=••••9••••', 'A=••••1•••', 'A=••••••••'])('%s is never written', (typed) => {
    expect(() => editText(text, 'php', typed)).toThrow(/Line 1 holds a mask/);
  });

  test('a line that the application would reject is refused, unless it was there', () => {
    expect(() => editText('A=1\n', 'php', 'A=1\nB=a b\n')).toThrow(/Line 2: .*needs quotes/);
    expect(editText('A=1\nB=a b\n', 'php', 'A=2\nB=a b\n')).toBe('A=2\nB=a b\n');
  });
});
