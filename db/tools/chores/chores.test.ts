import { expect, test } from 'vitest';
import { applyRecorded } from '../../../server/services/changes/changes';
import { blogSql } from '../../../testing/blog';
import { tablesOf, workbench } from '../../../testing/changes';
import { describeEngines, queryRows } from '../../../testing/engines';
import { sql } from '../../base/sql/fragment';
import { wallClock } from '../../base/values/calendar';
import { checkTrash } from './check-trash';
import { findDuplicates } from './duplicates';
import { countOrphans, looseRelations, orphansChange } from './orphans';
import { pruneChange } from './prune';

const OLD = "'2020-01-01 00:00:00'";
const ago = (hours, zone = 'UTC') => `'${wallClock(new Date(Date.now() - hours * 3_600_000), zone)}'`;
const prune = (...models) => pruneChange(models.map((model) => ({ model, days: 30 })));
const ids = async (bench, table) => (await bench.sql(`SELECT id FROM ${table} ORDER BY id`)).flat().map(Number);

function forum(engine, rows) {
  const trash = `deleted_at ${engine === 'postgres' ? 'TIMESTAMP' : 'DATETIME'} NULL`;
  return `
  CREATE TABLE users (id INT PRIMARY KEY, boss_id INT, ${trash}, FOREIGN KEY (boss_id) REFERENCES users (id));
  CREATE TABLE posts (id INT PRIMARY KEY, user_id INT, ${trash}, FOREIGN KEY (user_id) REFERENCES users (id) ON DELETE CASCADE);
  CREATE TABLE awards (id INT PRIMARY KEY, post_id INT, ${trash}, FOREIGN KEY (post_id) REFERENCES posts (id));
  ${rows}`;
}
const oldUsers = (count) =>
  `INSERT INTO users VALUES ${Array.from({ length: count }, (_, index) => `(${index + 1}, NULL, ${OLD})`).join()};`;

describeEngines('prune', (engine) => {
  test('takes old trash, skips what a foreign key holds, and warns of live rows', async () => {
    const bench = await workbench(
      engine,
      forum(
        engine,
        `INSERT INTO users VALUES (1, NULL, ${OLD}), (2, NULL, ${OLD}), (3, 2, ${OLD}), (4, NULL, ${ago(24)}),
           (5, NULL, NULL), (6, NULL, ${OLD}), (7, 6, ${OLD}), (8, NULL, ${OLD});
         INSERT INTO posts VALUES (1, 1, NULL), (2, 1, ${OLD}), (3, 3, NULL), (4, 8, NULL), (5, 5, NULL);
         INSERT INTO awards VALUES (1, 3, NULL), (2, 4, ${OLD});`,
      ),
    );
    expect(await checkTrash(bench.database, { model: 'users', days: 30 })).toMatchObject({
      trashed: 7,
      prunable: 3,
      held: 3,
    });
    await bench.roundTrip(prune('users', 'posts', 'awards'), async (applied) => {
      expect(await ids(bench, 'users')).toEqual([2, 3, 4, 5]);
      expect(tablesOf(applied)).toEqual({ users: '0 0 4', posts: '0 0 3', awards: '0 0 1' });
      expect(applied.counts.skipped).toBe(2);
      expect(applied.warnings).toEqual([
        'A cascade also deletes rows that are not in the trash: 2 live rows of "posts".',
        expect.stringMatching(/^Skipped in "users": 2 rows that "awards", "users"|"users", "awards"/),
      ]);
    });
  });

  test('commits in batches, spares a row restored meanwhile, and frees a parent of a later batch', async () => {
    const bench = await workbench(
      engine,
      forum(engine, `${oldUsers(1100)} UPDATE users SET boss_id = 1 WHERE id = 1100`),
    );
    const change = prune('users');
    const plan = change.plan;
    let checkpoints = 0;
    change.plan = (draft) => {
      const checkpoint = draft.checkpoint.bind(draft);
      draft.checkpoint = async () => {
        await checkpoint();
        if (++checkpoints > 1) return;
        // SQLite has one writer at a time, and the next batch has begun.
        if (engine === 'sqlite') await draft.session.run(sql`ROLLBACK`);
        await bench.sql('UPDATE users SET deleted_at = NULL WHERE id = 700');
        if (engine === 'sqlite') await draft.session.run(sql`BEGIN IMMEDIATE`);
      };
      return plan(draft);
    };
    expect((await bench.applyNow(change)).counts).toMatchObject({ deleted: 1099, skipped: 0 });
    expect([checkpoints, await ids(bench, 'users')]).toEqual([4, [700]]);
  });

  test('keeps the committed batches when it is cancelled, and can undo them', async () => {
    const bench = await workbench(engine, forum(engine, oldUsers(700)));
    const stop = new AbortController();
    const onProgress = ({ step, done }) => step === 'Pruning users' && done > 0 && stop.abort();
    await expect(applyRecorded(bench.connection, prune('users'), { signal: stop.signal, onProgress })).rejects.toThrow(
      /already committed stay: 500 rows deleted in "users".* rowsmith undo \w{8} --apply/,
    );
    expect(await ids(bench, 'users')).toHaveLength(200);
    await bench.undo();
    expect(await ids(bench, 'users')).toHaveLength(700);
  });

  test('stops before it takes more live rows than its plan showed', async () => {
    const bench = await workbench(engine, forum(engine, `${oldUsers(2)} INSERT INTO posts VALUES (1, 1, NULL)`));
    const change = prune('users');
    await bench.plan(change);
    await bench.sql('INSERT INTO posts VALUES (2, 2, NULL)');
    await expect(bench.applyNow(change)).rejects.toThrow(/more live rows of "posts".*Nothing was written/);
    expect((await bench.applyNow(prune('users'))).warnings.join()).toContain('2 live rows of "posts"');
  });

  test("cuts off in the application's time zone, and never by a stamp that is no date", async () => {
    const timezone = 'Pacific/Kiritimati';
    const zone = engine === 'postgres' ? 'UTC' : timezone;
    const [older, newer] = [25, 23].map((hours) => ago(hours, zone).replace(/'$/, zone === 'UTC' ? "+00'" : "'"));
    const undated = { sqlite: Date.now(), mysql: "'0000-00-00 00:00:00'", postgres: 'NULL' }[engine];
    const script = `CREATE TABLE users (id INT PRIMARY KEY, deleted_at ${engine === 'postgres' ? 'TIMESTAMPTZ' : 'DATETIME'});
      INSERT INTO users VALUES (1, ${older}), (2, ${newer}), (3, ${undated})`;
    const bench = await workbench(engine, script, { timezone });
    const { warnings } = await bench.apply(pruneChange([{ model: 'users', days: 1 }]));
    expect(await ids(bench, 'users')).toEqual([2, 3]);
    expect(warnings).toEqual(engine === 'sqlite' ? [expect.stringContaining('1 row whose stamp is not a date')] : []);
  });
});

describeEngines('orphans and duplicates', (engine) => {
  const script = `${blogSql(engine)}
    CREATE TABLE notes (id INT PRIMARY KEY, about_type VARCHAR(20), about_id INT);
    INSERT INTO notes VALUES (1, 'post', 6), (2, 'user', 6), (3, 'post', 77), (4, 'other', 77), (5, 'user', 4);`;
  const models = {
    // Neither a hidden parent nor a trashed one is gone.
    posts: { morphType: 'post', access: { user_id: 2 } },
    users: { morphType: 'user' },
    notes: { relations: { about: { morphTo: ['posts', 'users'] } } },
  };

  test('orphans are found along loose relations, then deleted or detached', async () => {
    const bench = await workbench(engine, script, { models });
    const loose = looseRelations(await bench.database.catalog());
    const counts = await Promise.all(loose.map((each) => countOrphans(bench.database, each)));
    expect(loose.map(({ model, parent }, index) => [model, parent, counts[index]])).toEqual([
      ['comments', 'posts', 1],
      ['notes', 'posts', 1],
      ['notes', 'users', 1],
    ]);
    const [comments, , users] = loose;
    expect(await queryRows(bench.database, 'notes', users.conditions)).toMatchObject([{ id: 2 }]);
    await bench.roundTrip(orphansChange(comments, 'delete'), async ({ warnings }) => {
      expect(await ids(bench, 'comments')).toEqual([1, 2, 3, 4, 6]);
      expect(warnings.join()).toContain('Only its name says');
    });
    await bench.roundTrip(orphansChange(users, 'detach'), async () =>
      expect(await ids(bench, 'notes WHERE about_type IS NULL AND about_id IS NULL')).toEqual([2]),
    );
    await expect(bench.plan(orphansChange({ model: 'posts', relation: 'user' }, 'delete'))).rejects.toThrow(
      /without a constraint/,
    );
  });

  test('duplicates go by the collation, and each group finds its rows', async () => {
    const text = { sqlite: 'TEXT COLLATE NOCASE', mysql: 'VARCHAR(9) COLLATE utf8mb4_general_ci', postgres: 'TEXT' };
    const bench = await workbench(
      engine,
      `CREATE TABLE people (id INT PRIMARY KEY, name ${text[engine]}, fee DECIMAL(5,2), ratio FLOAT, meta JSON, password TEXT, deleted_at DATE);
       INSERT INTO people (id, name, fee, ratio, meta, deleted_at) VALUES
         (1, 'ada', 1.10, 0.1, '{"a": 1}', NULL), (2, 'ADA', 1.10, 0.1, '{"a": 1}', NULL), (3, 'ada', 2, 1, '[]', NULL),
         (4, NULL, 3, 2, NULL, NULL), (5, NULL, 4, 3, NULL, NULL), (6, 'ada', 2, 1, '[]', '2024-01-01')`,
    );
    const find = (...columns) => findDuplicates(bench.database, { model: 'people', columns });
    expect(await find('name')).toMatchObject({ groups: 1, rows: engine === 'postgres' ? 2 : 3 });
    for (const columns of [['name'], ['fee', 'ratio'], ['meta']]) {
      const [group, ...others] = (await find(...columns)).largest;
      expect(others).toEqual([]);
      expect(await queryRows(bench.database, 'people', group.conditions), columns.join()).toHaveLength(group.count);
    }
    await expect(find('password')).rejects.toThrow(/holds secrets/);
    await expect(find('nmae')).rejects.toThrow(/no column "nmae"/);
  });
});
