import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import dotenv from 'dotenv';
import { expand } from 'dotenv-expand';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { hasPhpdotenv, readWithPhpdotenv } from '../../../testing/phpdotenv';
import { parseEnv, printEnv } from './document';
import { lineFinder } from './lines';
import { resolveValues } from './values';

const DIALECTS = ['php', 'node', 'expand'];
const seeded = { seed: 20_261, numRuns: 5000 };
const textOf = (...parts) =>
  fc.array(fc.constantFrom(...parts), { maxLength: 30, size: 'max' }).map((list) => list.join(''));

function valuesOf(input, dialect, variables = {}) {
  const { entries } = parseEnv(Buffer.from(input), dialect);
  return Object.fromEntries(resolveValues(entries, dialect, variables).values);
}

describe('bytes', () => {
  test('any bytes are printed as they were parsed', () => {
    const marks = fc.constantFrom(
      [],
      [0xef, 0xbb, 0xbf],
      [0xff, 0xfe],
      [0xfe, 0xff],
      [0xc3, 0xa9],
      [0xf0, 0x90, 0x82, 0x80],
    );
    fc.assert(
      fc.property(
        marks,
        marks,
        fc.uint8Array({ maxLength: 40 }),
        fc.constantFrom(...DIALECTS),
        (a, b, rest, dialect) => {
          const bytes = Buffer.from([...a, ...b, ...rest]);
          expect(printEnv(parseEnv(bytes, dialect))).toEqual(bytes);
        },
      ),
      seeded,
    );
  });

  const text = '# café\nA="é€\nb"\nB=2\n';
  test.each([
    ['a BOM', Buffer.from(`\ufeff${text}`)],
    ['CRLF', Buffer.from(text.replaceAll('\n', '\r\n'))],
    ['CR', Buffer.from(text.replaceAll('\n', '\r'))],
    ['UTF-16LE', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16BE', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['UTF-16 with no BOM', Buffer.from(text, 'utf16le')],
    ['Windows-1252', Buffer.from(text.replace('€', '\x80'), 'latin1')],
    ['a stray byte in a comment', Buffer.concat([Buffer.from('#\xe9\n', 'latin1'), Buffer.from(text)])],
  ])('a file with %s reads as a clean one', (_, bytes) => {
    for (const dialect of DIALECTS) expect(valuesOf(bytes, dialect)).toEqual({ A: 'é€\nb', B: '2' });
  });
});

test.each(DIALECTS)('%s: spans mark the entry, its key and its value', (dialect) => {
  const document = parseEnv(Buffer.from('# top\r\n  export NAME="a\r\nb"\r\nPORT = 80 # web\r\nNONE=\r\n'), dialect);
  const cut = ({ start, end }) => document.text.slice(start, end);
  expect(
    document.entries.map((entry) => [
      lineFinder(document.text)(entry.span.start),
      cut(entry.span),
      cut(entry.keySpan),
      cut(entry.valueSpan),
    ]),
  ).toEqual([
    [2, '  export NAME="a\r\nb"', 'NAME', '"a\r\nb"'],
    [4, 'PORT = 80 # web', 'PORT', '80'],
    [5, 'NONE=', 'NONE', ''],
  ]);
});

describe('php', () => {
  test.each([
    ['A=`ab`', '`ab`'],
    ['A="a\\tb\\"c\\\\nd"', 'a\tb"c\\nd'],
    ['A=a#b', 'a'],
    ['A=#b', ''],
    ['A=${X}', '1'],
    ['A=$X', '$X'],
    ["A='${X}'", '${X}'],
    ['A="\\${X}"', '${X}'],
    ['A=\\${X}', '\\1'],
    ['A=${NO}${NO:-d}', '${NO}${NO:-d}'],
    ['A=${X}\nX=2', '1'],
    ['A=1\nA', null],
    ['"A"=1', '1'],
  ])('%j gives %j', (line, value) => {
    expect(valuesOf(`X=1\n${line}`, 'php').A).toBe(value);
  });

  test.each([
    ['A=a b', /needs quotes/],
    ['A="C:\\dir"', /backslash/],
    ['A="a"b', /after its closing quote/],
    ["A='a\nb'", /no closing quote/],
    ['A="a\nB=2', /never closed/],
    ['# A="x\nB=2', /never closed/],
    ['A-B=1', /name/],
    ['export A=1', /name/],
  ])('%j is a problem', (text, message) => {
    const { entries, problems } = parseEnv(Buffer.from(text), 'php');
    expect(entries).toEqual([]);
    expect(problems[0].message).toMatch(message);
  });

  test('the real environment wins, in references too', () => {
    expect(valuesOf('X=1\nA=${X}', 'php', { X: '9' })).toEqual({ X: '9', A: '9' });
  });
});

describe('against the real libraries', () => {
  test('node reads any text as dotenv does', () => {
    const parts = [
      '\nA=',
      '\nB=',
      'C',
      '=',
      ':',
      ' ',
      '\t',
      '\n',
      '\r\n',
      '\r',
      '"',
      "'",
      '`',
      '\\',
      '\\n',
      '#',
      'export ',
      'é',
      '-',
    ];
    fc.assert(
      fc.property(textOf(...parts), (text) => {
        expect(valuesOf(text, 'node')).toEqual({ ...dotenv.parse(text) });
      }),
      { ...seeded, numRuns: 20_000 },
    );
  });

  test.skipIf(!hasPhpdotenv)('php reads, rejects and loses what phpdotenv does', () => {
    const noise = [
      '=',
      ' ',
      '\t',
      '\n',
      '\r\n',
      '\r',
      '"',
      "'",
      '`',
      '\\',
      '\\n',
      '#',
      '$',
      '${A}',
      '${',
      '}',
      'é',
      'x',
      'B',
    ];
    const part = fc.array(fc.constantFrom(...noise), { maxLength: 4 }).map((list) => list.join(''));
    const head = fc.constantFrom('A=', 'B=', 'C = ', 'export AB=', '# ', '"A"=', '');
    const line = fc
      .tuple(head, fc.constantFrom('', '"', "'"), part)
      .map(([name, quote, value]) => name + quote + value + quote);
    const texts = fc
      .sample(fc.array(line, { maxLength: 3 }), { ...seeded, numRuns: 20_000 })
      .map((lines) => lines.join('\n'))
      // Versions differ on names beyond ASCII,
      .filter((text) => parseEnv(Buffer.from(text), 'php').entries.every(({ key }) => !key.includes('é')))
      // and on whether a second line with `="` closes an open quote.
      .filter((text) => !/="[^]*[\r\n][^]*="/.test(text) || /^(?:[^"]|="[^"\\\r\n]*")*$/.test(text));
    const real = readWithPhpdotenv(texts);
    const different = texts.flatMap((text, index) => {
      const rejected = parseEnv(Buffer.from(text), 'php').problems.some(
        ({ message }) => !message.includes('never closed'),
      );
      const ours = rejected ? null : valuesOf(text, 'php');
      return isDeepStrictEqual(ours, real[index]) ? [] : [{ text, ours, real: real[index] }];
    });
    expect(different.slice(0, 8)).toEqual([]);
    expect(real.filter(Boolean).length).toBeGreaterThan(5000);
  });

  test('expand resolves references as dotenv-expand does', () => {
    // The library never returns from some circles, so a value refers only to later keys and to the shell.
    const value = (...keys) =>
      textOf(
        '-',
        ' ',
        '\\$',
        '$1',
        '$NO.',
        '${NO:-d}',
        '${NO+e}',
        ...keys.flatMap((key) => [`$${key}.`, `\${${key}}`, `\${${key}:-f}`, `\${${key}:+g}`, `\${NO:-\${${key}}}`]),
      ).map((text) => text.slice(0, 40));
    const shell = fc.record({ B: fc.constantFrom('', 'outer'), S: fc.constantFrom('', 's') }, { requiredKeys: [] });
    fc.assert(
      fc.property(
        value('B', 'C', 'S'),
        value('C', 'S'),
        value('S'),
        fc.boolean(),
        shell,
        (a, b, c, reversed, variables) => {
          const lines = [`A=${a}`, `B='${b}'`, `C="${c}"`];
          const text = (reversed ? lines.toReversed() : lines).join('\n');
          const ours = valuesOf(text, 'expand', variables);
          const parsed = dotenv.parse(text);
          expect(ours).toEqual({ ...expand({ parsed, processEnv: { ...parsed, ...variables } }).parsed });
        },
      ),
      seeded,
    );
  });
});

test('endless and explosive references are stopped and named', () => {
  const circle = parseEnv(Buffer.from('A=x${B}\nB=y${A}\nE=z${A}\nC=$D\nD=1'), 'expand');
  const { values, runaway } = resolveValues(circle.entries, 'expand');
  expect([...runaway]).toEqual(['E']);
  expect(values.get('C')).toBe('1');

  const doubling = parseEnv(Buffer.from(`A=xx\n${'A=${A}${A}\n'.repeat(60)}`), 'php');
  expect([...resolveValues(doubling.entries, 'php').runaway]).toEqual(['A']);
});

test('nothing is run, and nothing reaches our own environment', () => {
  for (const dialect of DIALECTS)
    expect(valuesOf('ENV_PROBE="$(echo 1)"', dialect)).toEqual({ ENV_PROBE: '$(echo 1)' });
  expect(process.env.ENV_PROBE).toBeUndefined();
});

describe.skipIf(!process.env.PUBLIC_FIXTURES)('public fixtures', () => {
  const fixture = (...path) => readFileSync(join(process.env.PUBLIC_FIXTURES, ...path));

  test("phpdotenv's files give the values that its tests assert", () => {
    const expected = Object.entries(JSON.parse(fixture('phpdotenv', 'expected.json')));
    expect(expected.length).toBeGreaterThan(10);
    for (const [name, values] of expected) {
      expect(valuesOf(fixture('phpdotenv', name), 'php'), name).toMatchObject(values);
      expect(parseEnv(fixture('phpdotenv', name), 'php').problems, name).toEqual([]);
    }
  });

  test.each(['.env', '.env.multiline', '.env.bom', '.env.local'])("dotenv's %s", (name) => {
    expect(valuesOf(fixture('dotenv', name), 'node')).toEqual({ ...dotenv.parse(fixture('dotenv', name)) });
  });
});
