// The rule: a change that is applied without a warning changes exactly the reviewed rows, and its undo puts every byte
// back or refuses because someone has written since. For a long run, set HOSTILE_RUNS and HOSTILE_SEED.
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { Project } from '../../../server/project/project';
import { applyRecorded } from '../../../server/services/changes/changes';
import { History } from '../../../server/services/changes/history';
import { createAccount } from '../../../testing/accounts';
import { workbench } from '../../../testing/changes';
import { describeEngines } from '../../../testing/engines';
import { grantsSql, hostileSql, meddling, traits } from '../../../testing/hostile-schemas';
import { deleteChange, updateChange } from '../../tools/edit/bulk';
import { editChange } from '../../tools/edit/edit';
import { sourceOfRows, upsertChange } from '../../tools/import/upsert';
import { planChange } from './plan';

const RUNS = Number(process.env.HOSTILE_RUNS ?? 60);
const SEED = Number(process.env.HOSTILE_SEED ?? 15);

const id = fc.integer({ min: 1, max: 5 });
const ids = fc.uniqueArray(id, { minLength: 1, maxLength: 3 });
const step = (build, ...arbitraries) =>
  fc
    .tuple(...arbitraries)
    .map((args) => ({ build: () => build(...args), toString: () => `${build} ${JSON.stringify(args)}` }));
const some = (model, list) => ({ model, conditions: { id: list } });
const change = fc.oneof(
  {
    weight: 4,
    arbitrary: step((model, list) => deleteChange(some(model, list)), fc.constantFrom('users', 'posts', 'notes'), ids),
  },
  step((title) => deleteChange({ model: 'posts', conditions: { title } }), fc.constantFrom('one', 'twin', 'five')),
  step(
    (list, score) => updateChange(some('posts', list), { score, title: 'new' }),
    ids,
    fc.integer({ min: -1, max: 3 }),
  ),
  step((list, user_id) => updateChange(some('posts', list), { user_id }), ids, fc.option(id)),
  step((model, from, to) => updateChange(some(model, from), { id: to + 3 }), fc.constantFrom('users', 'posts'), id, id),
  step(
    (places) =>
      editChange({ model: 'posts', updates: places.map((place, at) => ({ key: { id: at + 2 }, set: { place } })) }),
    fc.shuffledSubarray([2, 3, 4, 6], { minLength: 2, maxLength: 3 }),
  ),
  step(
    (home, email) => editChange({ model: 'users', inserts: [{ values: { id: 7, home, email } }] }),
    id,
    fc.constantFrom('a@x', 'n@x'),
  ),
  step(
    (post_id) =>
      editChange({
        model: 'notes',
        inserts: [
          { values: { id: 7, post_id, reply_to: 8, owner: 'me' } },
          { values: { id: 8, reply_to: 7, owner: 'me' } },
        ],
      }),
    id,
  ),
  step(
    async (list, user_id) =>
      upsertChange('posts', await sourceOfRows(list.map((one) => ({ id: one + 1, user_id, place: 7 - one }))), {
        skipInvalid: true,
      }),
    ids,
    id,
  ),
);

const COLUMNS = {
  users: 'id, name, email, home',
  homes: 'id, CONCAT(keeper), NULL, NULL',
  posts: 'id, CONCAT(user_id), title, score * 100 + place',
  drafts: "id, CONCAT(user_id), CONCAT(title, ' ', mood), score * 100 + place",
  notes: 'id, CONCAT(post_id), owner, reply_to',
  log: 'entry, NULL, NULL, NULL',
};

/** Each row as a line that starts with its own table's name, read with every right. */
async function linesOf({ engine, sql }, inherits) {
  const tables = Object.keys(COLUMNS).filter((name) => name !== 'drafts' || (engine === 'postgres' && inherits));
  const only = engine === 'postgres' ? 'ONLY' : '';
  const rows = await sql(
    tables.map((name) => `SELECT '${name}', ${COLUMNS[name]} FROM ${only} ${name}`).join(' UNION ALL '),
  );
  return rows.map((row) => row.join('|')).sort();
}

/** For each table: the rows that are no longer as they were, and those that are new. */
function differences(before, after) {
  const count = (lines, others, table) =>
    lines.filter((line) => line.startsWith(`${table}|`) && !others.includes(line)).length;
  const all = Object.keys(COLUMNS).map((table) => [
    table,
    `${count(before, after, table)} ${count(after, before, table)}`,
  ]);
  return Object.fromEntries(all.filter(([, counts]) => counts !== '0 0'));
}

const promised = ({ tables }) =>
  Object.fromEntries(
    tables.map(({ table, inserted, updated, deleted }) => [table, `${updated + deleted} ${updated + inserted}`]),
  );

const outcomeOf = (promise, otherCodes = []) =>
  promise.then(
    (value) => ({ value }),
    (error) => {
      if (!['CONSTRAINT', 'CONFLICT', 'FORBIDDEN', 'INVALID_VALUE', ...otherCodes].includes(error.code)) throw error;
      return { error };
    },
  );

const isStopped = (plan) => plan.blockers.length + plan.conflicts.length + plan.violations.length > 0;

describeEngines('changes on hostile schemas', (engine) => {
  test('keep the rule', { timeout: 60_000 + RUNS * 3000 }, async () => {
    let account;
    onTestFinished(() => account?.drop());
    const bench = await workbench(engine, '');
    if (engine !== 'sqlite') account = await createAccount(bench.test, 'SELECT 1');
    const seen = { exact: 0, warned: 0, refused: 0 };

    async function tryOut(connection, schema, build, between) {
      const [database, lines] = [await connection.database(), () => linesOf(bench.test, schema.inherits)];
      const start = await lines();
      const change = await build();
      const isHidden = engine !== 'sqlite' && schema.account === 'some tables' && change.model === 'notes';
      const { value: plan } = await outcomeOf(planChange(database, change), isHidden ? ['NOT_FOUND', 'READ_ONLY'] : []);
      if (!plan) return 'refused';
      const { value: applied, error } = await outcomeOf(applyRecorded(connection, change, { digest: plan.digest }));
      const changed = await lines();
      if (error) {
        expect(changed).toEqual(start);
        // The one thing that a plan leaves to the engine: PostgreSQL and MariaDB check a whole row on any update.
        const wasBroken = schema.brokenCheck && /positive/.test(error.message);
        if (!isStopped(plan) && !wasBroken)
          expect(plan.warnings, `The review passed, but: ${error.message}`).not.toEqual([]);
        return 'refused';
      }
      expect(isStopped(plan), `The review stopped what works: ${JSON.stringify(plan.violations)}`).toBe(false);
      expect(applied.cannotUndo).toBe(plan.cannotUndo);
      // Orphans are warned of, and are no reason for anything else to go wrong.
      const warned = plan.warnings.some((warning) => !/orphaned|rejected|^Line/.test(warning));
      if (!warned) expect(differences(start, changed)).toEqual(promised(plan));
      if (applied.id === null) return 'refused';

      const history = await History.of(connection);
      if (history.entry(applied.id).cannotUndo) {
        expect(warned).toBe(true);
        return 'warned';
      }
      const meddled =
        between &&
        (await bench.sql(between.sql).then(
          () => true,
          () => false,
        ));
      const [beforeUndo, extras] = [
        await lines(),
        () => bench.sql(`SELECT COUNT(extra) FROM ${/TABLE (\w+)/.exec(between.sql)[1]}`),
      ];
      const filled = meddled && /SET extra/.test(between.sql) ? await extras() : null;
      const undone = await outcomeOf(applyRecorded(connection, history.undo(applied.id)));
      const end = await lines();
      if (undone.error) {
        expect(end).toEqual(beforeUndo);
        expect(warned || (meddled && between.writes), `The undo failed: ${undone.error.message}`).toBe(true);
        return 'refused';
      }
      if (filled) expect(await extras()).toEqual(filled);
      if (warned) return 'warned';
      if (meddled && between.strangers) {
        // No post has come back to one of them.
        const owners = beforeUndo.filter((line) => line.includes('|stranger|s')).map((line) => line.split('|')[1]);
        const owned = (all) =>
          all
            .map((line) => line.split('|'))
            .filter(([table, , user]) => table === 'posts' && owners.includes(user) && user !== '4');
        expect(owned(end).length).toBeLessThanOrEqual(owned(beforeUndo).length);
      } else expect(end).toEqual(start);
      return 'exact';
    }

    const property = fc.asyncProperty(traits, change, meddling, async (schema, { build }, between) => {
      await bench.sql(hostileSql(engine, schema));
      if (!account || !schema.account) return void seen[await tryOut(bench.connection, schema, build, between)]++;
      await account.grant(grantsSql(engine, schema.account));
      const project = new Project({ directory: bench.directory, url: account.url, variables: {} });
      seen[await tryOut(project.defaultConnection, schema, build, between).finally(() => project.close())]++;
    });
    await fc.assert(property, { seed: SEED, numRuns: RUNS, endOnFailure: true });
    if (process.env.HOSTILE_RUNS) console.log(engine, seen);
    // Refusing or warning of everything would keep the rule too.
    expect(seen.exact).toBeGreaterThan(RUNS / 4);
    expect(seen.warned).toBeGreaterThan(0);
  });
});
