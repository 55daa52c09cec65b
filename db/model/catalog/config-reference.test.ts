import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseConfig } from './config';

const page = readFileSync('docs/reference/rowsmith-json.md', 'utf8');
const schema = JSON.parse(readFileSync('dist/rowsmith.schema.json', 'utf8'));

const join = (parent, key) => (parent === '' ? key : `${parent}.${key}`);

/** Every setting at or below a node of the schema. `*` is a name that the user chooses, and `[]` an item of a list. */
function settingsIn(node, path = '') {
  if (typeof node !== 'object') return [];
  if (node.$ref) throw new Error(`The schema has a $ref at "${path}", which this test cannot follow yet.`);
  const forms = [node.anyOf, node.oneOf, node.allOf].flatMap((list) => list ?? []);
  return [
    ...Object.entries(node.properties ?? {}).flatMap(([key, child]) => [
      join(path, key),
      ...settingsIn(child, join(path, key)),
    ]),
    ...settingsIn(node.additionalProperties, join(path, '*')),
    ...[node.items].flat().flatMap((item) => settingsIn(item, `${path}[]`)),
    ...forms.flatMap((form) => settingsIn(form, path)),
  ];
}

/** The rows of the page's tables. The line above a table, "Under `a` and `b`", says where its settings go. */
const rows = [...page.matchAll(/^(.+)\n\n((?:\|.*\n)+)/gm)].flatMap(([, lead, table]) => {
  const parents = /^Under (`[^`]+`(?: and `[^`]+`)*)/.exec(lead)?.[1].replaceAll('`', '').split(' and ') ?? [''];
  const lines = table.trim().split('\n').slice(2);
  return lines.flatMap((line) => {
    const [key, ...cells] = line
      .slice(1, -1)
      .split('|')
      .map((cell) => cell.trim());
    return parents.map((parent) => ({ path: join(parent, key.replaceAll('`', '')), cells }));
  });
});

const examplesIn = (text) => [...text.matchAll(/^```json\n(.*?)^```/gms)].map(([, json]) => json);

test('the reference lists exactly the settings of the schema, each once', () => {
  const settings = [...new Set(settingsIn(schema))];
  expect(settings).toContain('models.*.relations.*.through[].pivot');
  expect(rows.map(({ path }) => path).sort()).toEqual(settings.sort());
});

test('each setting has a type, a default, a meaning and a link', () => {
  const isComplete = ({ cells }) => cells.length === 4 && cells.every(Boolean) && /^\[.+\]\(.+\)$/.test(cells[3]);
  expect(rows.filter((row) => !isComplete(row))).toEqual([]);
});

test('the examples in the reference are valid settings', () => {
  expect(examplesIn(page)).not.toEqual([]);
  for (const json of examplesIn(page)) expect(() => parseConfig(json), json).not.toThrow();
});

test('the examples of model settings on the other pages are valid too', () => {
  const examples = readdirSync('docs', { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .flatMap((name) => examplesIn(readFileSync(`docs/${name}`, 'utf8')))
    .filter((json) => json.includes('"models":'));
  expect(examples.length).toBeGreaterThan(1);
  for (const json of examples) expect(() => parseConfig(json), json).not.toThrow();
});
