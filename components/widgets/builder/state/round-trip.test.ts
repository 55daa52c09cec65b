import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { stringifyJson } from '@/db/base/errors/json';
import { isObject, readJson } from './document';
import { rowAt } from './places';
import { formOf, edited, placesOf } from './query-form';
import { readTree } from './read-tree';
import { newGroup, newId } from './tree';
import { writeTree } from './write-tree';

const SEEDED = { seed: 20_240_310, numRuns: 600 };

const name = fc.constantFrom('a', 'b', 'constructor', 'user.name', '7');
const scalar = fc.oneof(
  fc.constantFrom(null, true, 0, -1.5, '', '007', "it's", '10.50'),
  fc.constantFrom('9007199254740993', '0.1000000000000000055511151231257827').map(readJson),
);
const slot = fc.oneof(
  { weight: 4, arbitrary: scalar },
  fc.constantFrom(
    { $date: '7 days ago' },
    { $param: 'p' },
    { $param: 'p', default: [1, 2] },
    { $param: '' },
    { raw: '1' },
  ),
);
const op = fc.constantFrom('=', '!=', '<>', '<', '>=');
const some = (keys) => fc.record(keys, { requiredKeys: [], noNullPrototype: true });
const merged = (parts) => parts.reduce((all, part) => ({ ...all, ...part }), {});
const operators = fc
  .array(
    fc.oneof(
      fc.record({ op, value: slot }),
      fc.record({ op, column: name }),
      fc.record({ op, path: fc.constantFrom('a.b[0]', ''), value: slot }),
      fc.record({ between: fc.array(slot, { minLength: 1, maxLength: 2 }) }),
      fc.record({ null: fc.boolean() }),
      fc.record({ path: fc.constant('c') }),
      fc
        .tuple(fc.constantFrom('in', 'notIn'), fc.array(slot, { maxLength: 2 }))
        .map(([key, list]) => ({ [key]: list })),
      fc
        .tuple(fc.constantFrom('contains', 'like', 'hasKey', 'raw', 'in', 'typo'), slot)
        .map(([key, value]) => ({ [key]: value })),
    ),
    { maxLength: 2 },
  )
  .map(merged);

function conditions(depth) {
  const entries = [
    fc
      .tuple(name, fc.oneof(slot, fc.array(slot, { maxLength: 2 }), operators, operators))
      .map(([key, value]) => ({ [key]: value })),
    fc.constantFrom(
      { __search: 'x' },
      { __whereRaw: 'a > 1' },
      { __whereRaw: ['a', 'b'] },
      { __scopes: { top: { min: 1 }, all: {} } },
      { __typo: [1] },
      { __and: 5 },
    ),
  ];
  if (depth > 0) {
    const inner = conditions(depth - 1);
    const list = fc.array(inner, { maxLength: 3 });
    const counted = fc
      .tuple(inner, some({ __count: fc.oneof(fc.record({ op, value: slot }), fc.constant(3)) }))
      .map(merged);
    const paths = fc.dictionary(name, counted, { maxKeys: 2 });
    entries.push(
      ...[{ __and: list }, { __or: list }, { __not: inner }, { __relations: paths }, { __without: paths }].map((keys) =>
        fc.record(keys),
      ),
    );
  }
  const entry = fc.oneof({ weight: 4, arbitrary: entries[0] }, ...entries);
  return fc.oneof(
    { weight: 12, arbitrary: fc.array(entry, { minLength: 1, maxLength: 3 }).map(merged) },
    fc.constant({}),
  );
}

/** What a document means, as text in which spelling and order no longer show. It shares no code with the builder. */
function meaning(object) {
  return terms(object).sort().join(' AND ');
}

function terms(object) {
  return Object.entries(object).flatMap(([key, value]) => {
    const fact = (what, json) => `${key} ${what} ${stringifyJson(json)}`;
    if (key === '__and' && Array.isArray(value)) return value.flatMap(terms);
    if (key === '__or') return value.length === 1 ? terms(value[0]) : `OR(${value.map(meaning).sort().join(' | ')})`;
    if (key === '__not') return `NOT(${meaning(value)})`;
    if (key === '__whereRaw') return [value].flat().map((sql) => fact('', sql));
    if (key === '__scopes') return Object.entries(value).map(([scope, params]) => fact(scope, params));
    if (key === '__relations' || key === '__without')
      return Object.entries(value).map(([path, inner]) => `${key} ${path}(${meaning(inner)})`);
    if (value === null) return fact('null', true);
    if (Array.isArray(value)) return fact('in', value);
    if (!isObject(value) || '$date' in value || '$param' in value) return fact('=', { value });
    const { op, path, value: operand, column, ...rest } = value;
    const testsNull = operand === null && (path ?? column) === undefined && ['=', '!=', '<>'].includes(op);
    const comparison = fact(op === '<>' ? '!=' : op, { path, value: operand, column });
    const compared = op ? [testsNull ? fact('null', op === '=') : comparison] : [];
    const found = [
      ...compared,
      ...Object.entries(rest).map(([operator, json]) => fact(operator, path === undefined ? json : { path, json })),
    ];
    return found.length > 0 ? found : fact('nothing', value);
  });
}

function nodesOf(node) {
  return [node, ...(node.children ?? (node.where ? [node.where] : [])).flatMap(nodesOf)];
}

const rewrite = (text) => stringifyJson(writeTree(readTree(readJson(text))));
const halfFilled = () => ({ id: newId(), type: 'test', field: 'a', operator: 'between', slots: [1, undefined] });

describe('a document read into a tree and written again', () => {
  it('means the same', () => {
    fc.assert(
      fc.property(conditions(3), (document) => {
        expect(meaning(readJson(rewrite(stringifyJson(document))))).toBe(meaning(document));
      }),
      SEEDED,
    );
  });

  it('has a row for the place of each of its rows, both as read and as written', () => {
    fc.assert(
      fc.property(conditions(3), (document) => {
        const [read, written] = [[], []];
        const tree = readTree(document, [], read);
        const json = writeTree(tree, [], written);
        for (const [from, places] of [
          [document, read],
          [json, written],
        ]) {
          for (const node of nodesOf(tree).filter(({ type }) => type !== 'group')) {
            const paths = places.filter(({ id }) => id === node.id).map(({ path }) => path);
            const exists = (path) => path.reduce((json, step) => json?.[step], from) !== undefined;
            expect(paths.some((path) => exists(path) && rowAt(places, path) === node.id)).toBe(true);
          }
        }
      }),
      SEEDED,
    );
  });

  it('is left to the letter by half-filled rows and by edits elsewhere', () => {
    fc.assert(
      fc.property(conditions(2), (document) => {
        const form = formOf(document);
        const where = {
          ...form.where.value,
          children: [...form.where.value.children, halfFilled(), newGroup('or', [halfFilled()])],
        };
        const after = edited(edited(form, { where }), { keys: { __limit: 5 } });
        expect(stringifyJson(after.document)).toBe(stringifyJson({ ...document, __limit: 5 }));
        expect(after.where.value).toBe(where);
      }),
      SEEDED,
    );
  });

  it.each([
    '{"id":9007199254740993,"price":{"between":["10.00",0.1000000000000000055511151231257827]}}',
    '{"__or":[{"a":1},{"b":[1,2],"c":null}],"__not":{"__or":[{"d":{"contains":"50%"}},{"e":{"null":false}}]}}',
    '{"__relations":{"a.b":{"c":1,"__count":{"op":">=","value":3}},"d":{}},"__without":{"e":{}}}',
    '{"meta":{"path":"a.b[0]","op":"=","value":1},"at":{"op":">","value":{"$date":"today"}},"x":{"op":"<","column":"y"}}',
    '{"a":[],"b":"","__or":[],"__not":{},"c":{"typo":1}}',
    '{"__proto__":1,"constructor":2}',
  ])('keeps %s', (text) => expect(rewrite(text)).toBe(text));

  it('shows a comparison with null as a test for NULL, and not as the text "null"', () => {
    expect(rewrite('{"a":{"op":"!=","value":null},"b":{"op":"=","value":null}}')).toBe('{"a":{"null":false},"b":null}');
  });

  it('gives each operator of a shared object its own row, and loses neither', () => {
    const text = '{"price":{"op":">","value":1,"notIn":[5]}}';
    const form = formOf(readJson(text));
    const [more, none] = form.where.value.children;
    expect(rowAt(placesOf(form), ['price', 'value'])).toBe(more.id);
    expect(rowAt(placesOf(form), ['price', 'notIn', 0])).toBe(none.id);
    expect(rewrite(text)).toBe('{"price":{"op":">","value":1},"__and":[{"price":{"notIn":[5]}}]}');
  });

  it('has controls, not JSON chips, for every documented form', () => {
    const document = {
      a: 1,
      b: [1],
      c: null,
      d: { op: '<>', column: 'a' },
      e: { in: { $param: 'ids' } },
      f: { inSet: 'x', hasKey: 'k', op: '=', value: { raw: '1' } },
      __and: [{ g: { $date: 'now' } }],
      __or: [{ h: { startsWith: 'a' } }],
      __not: { i: { endsWith: 'z' } },
      __relations: { j: { __count: { op: '>', value: 1 } } },
      __without: { k: {} },
      __search: 's',
      __scopes: { l: {} },
      __whereRaw: ['m'],
    };
    expect(nodesOf(readTree(document)).filter(({ type }) => type === 'opaque')).toEqual([]);
  });
});
