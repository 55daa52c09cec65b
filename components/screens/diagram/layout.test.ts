import { beforeAll, expect, test } from 'vitest';
import { createDatabase } from '../../../testing/databases';
import { wideSchemaSql } from '../../../testing/wide-schema';
import { graphOf, mostRelated, neighbourhood } from './graph';
import { CARD, layOut } from './layout';
import { linePaths } from './line-path';

let graph;
beforeAll(async () => {
  const wide = await createDatabase('sqlite', wideSchemaSql());
  graph = graphOf((await (await wide.open()).catalog()).models);
  await wide.drop();
});

test('a neighbourhood grows with its depth, and crosses a pivot in one step', () => {
  expect(neighbourhood(graph, 'shelves', 1)).toEqual(['shelves', 'boxes']);
  expect(neighbourhood(graph, 'shelves', 2)).toEqual(['shelves', 'boxes', 'labels', 'seals']);
  expect(neighbourhood(graph, 'roles', 1)).toEqual(['roles', 'role_user', 'users']);
  expect(neighbourhood(graph, 'constructor', 3)).toEqual(['constructor']);
  expect(mostRelated(graph)).toBe('users');
  expect(neighbourhood(graph, 'users', 1).slice(0, 2)).toEqual(['users', 'teams']);
});

test.each([
  ['boxes', 1],
  ['area3_part1', 1],
  ['area3_part3', 2],
  ['teams', 1],
  ['users', 1],
  [null, 0],
])('around %s, no card covers another and every line can be drawn', (centre, depth) => {
  const names = centre ? neighbourhood(graph, centre, depth) : [...graph.models.keys()];
  for (const allColumns of [false, true]) {
    const { cards, lines } = layOut(graph, names, allColumns);
    expect(cards.map(({ model }) => model.name)).toEqual(names);
    const overlap = (a, b) =>
      a !== b && Math.abs(a.x - b.x) < CARD.width && a.y < b.y + b.height && b.y < a.y + a.height;
    expect(cards.filter((a) => cards.some((b) => overlap(a, b))).map(({ model }) => model.name)).toEqual([]);
    expect(lines.length).toBeGreaterThan(0);
    for (const line of lines) expect(linePaths(line, line.child, line.parent).line).not.toMatch(/NaN|Infinity/);
  }
});
