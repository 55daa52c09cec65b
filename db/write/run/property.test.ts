import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dump, workbench } from '../../../testing/changes';
import { describeEngines } from '../../../testing/engines';
import { deleteChange, restoreChange, updateChange } from '../../tools/edit/bulk';
import { editChange } from '../../tools/edit/edit';

function schema(engine) {
  const moment = engine === 'postgres' ? 'TIMESTAMP' : 'DATETIME';
  const stamped = engine === 'mysql' ? 'TIMESTAMP(6) NULL ON UPDATE NOW(6)' : moment;
  const lead = 'FOREIGN KEY (lead_id) REFERENCES people (id) ON DELETE SET NULL';
  const rows = (count, row) => Array.from({ length: count }, (_, index) => `(${row(index + 1)})`).join();
  return `
  CREATE TABLE teams (id INT PRIMARY KEY, name VARCHAR(9), lead_id INT, seen ${stamped}, deleted_at ${moment} NULL${engine === 'sqlite' ? `, ${lead}` : ''});
  CREATE TABLE people (
    id INT PRIMARY KEY, name VARCHAR(9), team_id INT, boss_id INT, seen ${stamped}, updated_at ${moment} NULL, deleted_at ${moment} NULL,
    FOREIGN KEY (team_id) REFERENCES teams (id) ON DELETE CASCADE ON UPDATE CASCADE,
    FOREIGN KEY (boss_id) REFERENCES people (id) ON DELETE SET NULL
  );
  ${engine === 'sqlite' ? '' : `ALTER TABLE teams ADD ${lead};`}
  CREATE TABLE tasks (
    person_id INT, id INT, name VARCHAR(9), hours DECIMAL(6,2), cost DECIMAL(8,2) GENERATED ALWAYS AS (hours * 2) STORED,
    PRIMARY KEY (person_id, id), FOREIGN KEY (person_id) REFERENCES people (id) ON DELETE CASCADE
  );
  CREATE TABLE steps (
    id INT PRIMARY KEY, name VARCHAR(9), person_id INT, task INT, checker_id INT,
    FOREIGN KEY (person_id, task) REFERENCES tasks (person_id, id) ON DELETE CASCADE ON UPDATE CASCADE,
    FOREIGN KEY (checker_id) REFERENCES people (id) ON DELETE SET NULL
  );
  CREATE TABLE visits (person_id INT, note VARCHAR(9), FOREIGN KEY (person_id) REFERENCES people (id) ON DELETE CASCADE);
  INSERT INTO teams (id, name) VALUES ${rows(4, (n) => `${n}, 'abc'`)};
  INSERT INTO people (id, name, team_id) VALUES ${rows(9, (n) => `${n}, ${n % 3 ? "'abc'" : 'NULL'}, ${(n % 4) + 1}`)};
  UPDATE people SET boss_id = (id * 2) % 9 + 1; UPDATE teams SET lead_id = id * 2;
  INSERT INTO tasks (person_id, id, name, hours) VALUES ${rows(12, (n) => `${(n % 6) + 1}, ${n > 6 ? 2 : 1}, 'ABC', ${n}.25`)};
  INSERT INTO steps VALUES ${rows(12, (n) => `${n}, '', ${(n % 6) + 1}, ${n > 8 ? 2 : 1}, ${(n % 9) + 1}`)};
  INSERT INTO visits VALUES ${rows(8, (n) => `${(n % 4) + 1}, 'twin'`)};`;
}

const id = fc.integer({ min: 1, max: 9 });
const name = fc.constantFrom('abc', 'ABC', 'Abc', '', null);
const model = fc.constantFrom('teams', 'people', 'tasks', 'steps');
const soft = fc.constantFrom('teams', 'people');
const conditions = fc.oneof(
  fc.record({ id: fc.array(id, { minLength: 1, maxLength: 3 }) }, { noNullPrototype: true }),
  name.map((value) => ({ name: value })),
);
const step = (build, ...arbitraries) =>
  fc
    .tuple(...arbitraries)
    .map((args) => ({ args, build: () => build(...args), toString: () => `${build} ${JSON.stringify(args)}` }));

const change = fc.oneof(
  step((model, conditions, name) => updateChange({ model, conditions }, { name }), model, conditions, name),
  step((model, conditions, force) => deleteChange({ model, conditions }, force), model, conditions, fc.boolean()),
  step((model) => restoreChange({ model, conditions: {}, all: true }), soft),
  step((from, to) => updateChange({ model: 'teams', conditions: { id: from } }, { id: to + 3 }), id, id),
  step(
    (person_id, to) => updateChange({ model: 'tasks', conditions: { person_id, id: 1 } }, { id: to, hours: '0.10' }),
    id,
    id,
  ),
  step((conditions, boss_id) => updateChange({ model: 'people', conditions }, { boss_id }), conditions, fc.option(id)),
  step(
    (a, b, first, second) =>
      editChange({
        model: 'people',
        updates: [
          { key: { id: a }, set: { name: first } },
          { key: { id: (a % 9) + 1 }, set: { name: second } },
        ],
        inserts: [{ values: { id: b + 20, boss_id: b + 40 } }, { values: { id: b + 40, boss_id: b + 20, team_id: 1 } }],
      }),
    id,
    id,
    name,
    name,
  ),
);

describeEngines('random changes', (engine) => {
  test('are counted as planned, and undone to the byte', async () => {
    const bench = await workbench(engine, schema(engine), {
      models: { teams: { cascadeDelete: ['people'] }, people: { cascadeDelete: ['people'] } },
    });
    const { models } = await bench.database.catalog();
    const snapshot = () => dump(bench.test, models);
    const start = await snapshot();
    let written = 0;

    const property = fc.asyncProperty(fc.array(change, { minLength: 2, maxLength: 5 }), async (steps) => {
      const undos = [];
      for (let [index, before] = [0, start]; index < steps.length; index++) {
        const applied = await bench.apply(steps[index].build()).catch((error) => {
          if (
            !['CONSTRAINT', 'CONFLICT'].includes(error.code) ||
            /plan was made|after it was written/.test(error.message)
          )
            throw error;
          return { id: null, tables: [] };
        });
        const after = await snapshot();
        // The counts are also those of the rows that really differ.
        const sum = (...fields) =>
          applied.tables.reduce((total, table) => fields.reduce((part, field) => part + table[field], total), 0);
        expect(after.filter((line) => !before.includes(line)).length - after.length + before.length).toBe(
          sum('updated', 'deleted'),
        );
        if (applied.id) undos.unshift([applied.id, before]);
        else expect(after).toEqual(before);
        before = after;
      }
      for (const [changeId, before] of undos) {
        await bench.undo(changeId);
        expect(await snapshot()).toEqual(before);
        written++;
      }
    });
    await fc.assert(property, { seed: 4, numRuns: 20, endOnFailure: true });
    expect(written).toBeGreaterThan(30);
  }, 240_000);
});
