import { expect, test } from 'vitest';
import { limitedWorkbench } from '../../../testing/accounts';
import { tablesOf, workbench } from '../../../testing/changes';
import { describeEngines } from '../../../testing/engines';
import { importOf } from '../../../testing/imports';
import { IS_MYSQL } from '../../../testing/mysql-product';
import { canStartServer, privateServer } from '../../../testing/private-server';
import { deleteChange, updateChange } from '../../tools/edit/bulk';

const where = (model, conditions) => ({ model, conditions });

describeEngines('old values that are hard to write back', (engine) => {
  const checksOff = {
    mysql: 'SET foreign_key_checks = 0',
    postgres: 'SET session_replication_role = replica',
    sqlite: 'PRAGMA foreign_keys = OFF',
  }[engine];
  const ORPHANS = `CREATE TABLE users (id INT PRIMARY KEY); CREATE TABLE posts (id INT PRIMARY KEY, user_id INT, FOREIGN KEY (user_id) REFERENCES users (id));
    ${checksOff}; INSERT INTO users VALUES (1), (2); INSERT INTO posts VALUES (1, 99), (2, 2);`;

  test('an orphan under a foreign key is deleted or repaired, and comes back', async () => {
    const bench = await workbench(engine, ORPHANS);
    const both = where('posts', { id: [1, 2] });
    for (const change of [
      deleteChange(both),
      updateChange(both, { user_id: 1 }),
      await importOf(bench, 'posts', 'id,user_id\n1,1\n'),
    ])
      expect((await bench.roundTrip(change)).warnings).toEqual([]);
    // The checks are on again for whatever uses the connection next.
    await expect(bench.applyNow(updateChange(both, { user_id: 98 }))).rejects.toThrow('parent that does not exist');
  });

  test('a new key for an orphan is warned of, since the engine may check its parent again', async () => {
    const bench = await workbench(engine, ORPHANS);
    const warningsOf = async (id) => (await bench.plan(updateChange(where('posts', { id }), { id: 5 }))).warnings;
    expect(await warningsOf(1)).toEqual([expect.stringContaining('may refuse to change')]);
    expect(await warningsOf(2)).toEqual([]);
  });

  if (engine === 'mysql' && !IS_MYSQL) {
    test('a row past a check comes back for an account whose rights are on its table alone', async () => {
      const script = `CREATE TABLE t (id INT PRIMARY KEY, n INT CHECK (n > 0)); SET check_constraint_checks = 0; INSERT INTO t VALUES (1, -1)`;
      const bench = await limitedWorkbench(engine, script, 'GRANT SELECT, UPDATE, TRIGGER ON t TO $account');
      expect((await bench.roundTrip(updateChange(where('t', { id: 1 }), { n: 1 }))).warnings).toEqual([]);
      expect((await bench.plan(updateChange(where('t', { id: 1 }), { n: 0 }))).violations).toHaveLength(1);
    });
  }

  test('an orphan that was repaired and renumbered at once takes its children back along', async () => {
    const bench = await workbench(
      engine,
      `${ORPHANS} CREATE TABLE pages (post_id INT, n INT, PRIMARY KEY (post_id, n), FOREIGN KEY (post_id) REFERENCES posts (id) ON UPDATE CASCADE);
      INSERT INTO pages VALUES (1, 1)`,
    );
    await bench.roundTrip(updateChange(where('posts', { id: 1 }), { id: 5, user_id: 1 }));
  });

  test('beside an orphan, a row whose parent has gone since does not come back', async () => {
    const bench = await workbench(engine, ORPHANS);
    const { id } = await bench.apply(deleteChange(where('posts', { id: [1, 2] })));
    await bench.sql('DELETE FROM users WHERE id = 2');
    await expect(bench.applyNow((await bench.history()).undo(id))).rejects.toThrow('no row of "users" has id 2');
  });

  const later = engine === 'sqlite' ? '' : 'ALTER TABLE hens ADD';
  const toEgg = 'FOREIGN KEY (egg) REFERENCES eggs (id) ON DELETE CASCADE';
  const RING = `CREATE TABLE hens (id INT PRIMARY KEY, egg INT NOT NULL${later ? '' : `, ${toEgg}`});
    CREATE TABLE eggs (id INT PRIMARY KEY, hen INT NOT NULL, FOREIGN KEY (hen) REFERENCES hens (id) ON DELETE CASCADE); ${later && `${later} ${toEgg};`}
    ${checksOff}; INSERT INTO hens VALUES (1, 1), (2, 2), (3, 3); INSERT INTO eggs VALUES (1, 2), (2, 1), (3, 3), (4, 1);`;

  test('rows of two tables that need one another come back', async () => {
    const bench = await workbench(engine, RING);
    const applied = await bench.roundTrip(deleteChange(where('hens', { id: 1 })));
    expect([tablesOf(applied), applied.warnings]).toEqual([{ hens: '0 0 2', eggs: '0 0 3' }, []]);
  });

  test('a tree comes back although a check forbids a missing parent', async () => {
    const bench = await workbench(
      engine,
      `CREATE TABLE nodes (id INT PRIMARY KEY, up INT, depth INT, CHECK (up IS NOT NULL OR depth = 0), FOREIGN KEY (up) REFERENCES nodes (id));
      INSERT INTO nodes VALUES (9, NULL, 0), (5, 9, 1), (2, 5, 2)`,
    );
    await bench.roundTrip(deleteChange(where('nodes', { depth: [1, 2] })));
  });

  if (engine === 'postgres') {
    const ALL = 'GRANT ALL ON ALL TABLES IN SCHEMA public TO $account';

    test('an ordinary account gets a ring back, and is told that it will not get an orphan', async () => {
      const bench = await limitedWorkbench(engine, ORPHANS + RING, ALL);
      await bench.roundTrip(deleteChange(where('eggs', { id: 1 })));
      expect((await bench.plan(deleteChange(where('posts', { id: 1 })))).cannotUndo).toContain(
        'rows of "users" that do not exist',
      );
      expect((await bench.roundTrip(deleteChange(where('posts', { id: 2 })))).warnings).toEqual([]);
    });

    test('a row that breaks a check that was never validated has no undo', async () => {
      const bench = await workbench(
        engine,
        'CREATE TABLE t (id INT PRIMARY KEY, n INT); INSERT INTO t VALUES (1, -1), (2, 1); ALTER TABLE t ADD CHECK (n > 0) NOT VALID',
      );
      expect((await bench.roundTrip(deleteChange(where('t', { id: 2 })))).warnings).toEqual([]);
      const { id, warnings } = await bench.apply(updateChange(where('t', { id: 1 }), { n: 1 }));
      expect(warnings).toEqual([expect.stringMatching(/cannot be undone.*break the rule "t_n_check"/)]);
      expect((await bench.history()).entry(id).cannotUndo).toContain('t_n_check');
    });
  } else if (engine === 'sqlite' || !IS_MYSQL) {
    test('a row that was loaded past a check comes back', async () => {
      const off = engine === 'sqlite' ? 'PRAGMA ignore_check_constraints = ON' : 'SET check_constraint_checks = 0';
      const bench = await workbench(
        engine,
        `CREATE TABLE t (id INT PRIMARY KEY, n INT CHECK (n > 0)); ${off}; INSERT INTO t VALUES (1, -1)`,
      );
      for (const change of [deleteChange(where('t', { id: 1 })), updateChange(where('t', { id: 1 }), { n: 1 })])
        expect((await bench.roundTrip(change)).warnings).toEqual([]);
    });
  }

  if (engine !== 'postgres') {
    test('text with stray bytes comes back', async () => {
      const [type, value] =
        engine === 'sqlite' ? ['TEXT', "CAST(x'61FF62' AS TEXT)"] : ['VARCHAR(9) CHARACTER SET cp1250', "x'618162'"];
      const bench = await workbench(
        engine,
        `CREATE TABLE t (id INT PRIMARY KEY, word ${type}); INSERT INTO t VALUES (1, ${value})`,
      );
      const bytes = () => bench.sql('SELECT HEX(word) FROM t');
      const before = await bytes();
      for (const change of [deleteChange(where('t', { id: 1 })), updateChange(where('t', { id: 1 }), { word: 'x' })]) {
        expect((await bench.roundTrip(change)).warnings).toEqual([]);
        expect(await bytes()).toEqual(before);
      }
    });
  }

  test('a row with two cells of 9 MB comes back', async () => {
    const [text, bytes] = { mysql: ['LONGTEXT', 'LONGBLOB'], postgres: ['TEXT', 'BYTEA'], sqlite: ['TEXT', 'BLOB'] }[
      engine
    ];
    const long = (piece, count) =>
      engine === 'sqlite' ? `replace(hex(zeroblob(${count})), '00', '${piece}')` : `REPEAT('${piece}', ${count})`;
    const bench = await workbench(
      engine,
      `CREATE TABLE t (id INT PRIMARY KEY, a ${text}, b ${bytes}); INSERT INTO t VALUES (1, ${long('aé', 3e6)}, CAST(${long('xyz', 3e6)} AS ${engine === 'mysql' ? 'BINARY' : bytes}))`,
    );
    const lengths = () => bench.sql('SELECT LENGTH(a), LENGTH(b), SUBSTR(a, 5999999) FROM t');
    const before = await lengths();
    for (const change of [
      deleteChange(where('t', { id: 1 })),
      updateChange(where('t', { id: 1 }), { a: '', b: null }),
    ]) {
      expect((await bench.apply(change)).warnings).toEqual([]);
      await bench.undo();
      expect(await lengths()).toEqual(before);
    }
  });

  if (engine === 'mysql' && IS_MYSQL) {
    test('JSON that SQL has built comes back with its types', async () => {
      const bench = await workbench(
        engine,
        `CREATE TABLE t (id INT PRIMARY KEY, doc JSON, seen TIMESTAMP DEFAULT '2020-01-01' ON UPDATE NOW());
        INSERT INTO t (id, doc) VALUES (1, JSON_OBJECT('price', CAST(19.90 AS DECIMAL(5,2)), 'a "b"', JSON_ARRAY(1, 1.5e0, NOW(), CURDATE(), TIME'10:11:12', x'00ff', '2024-01-01'))),
          (2, CAST(CAST(-0.50 AS DECIMAL(3,2)) AS JSON)), (3, '{"plain": 1.5}'),
          (5, JSON_OBJECT('price', CAST(19.90 AS DECIMAL(5,2)))), (6, JSON_OBJECT('price', CAST(19.95 AS DECIMAL(5,2)))), (4, JSON_ARRAY(${Array.from({ length: 50 }, (_, n) => `PI() / ${n + 3}e0`)}))`,
      );
      const paths = ['$', '$.price', ...[0, 1, 2, 3, 4, 5, 6].map((at) => `$."a \\\\"b\\\\""[${at}]`)];
      const types = () =>
        bench.sql(`SELECT ${paths.map((path) => `JSON_TYPE(JSON_EXTRACT(doc, '${path}'))`)} FROM t ORDER BY id`);
      const before = await types();
      expect(before[0]).toEqual([
        'OBJECT',
        'DECIMAL',
        'INTEGER',
        'DOUBLE',
        'DATETIME',
        'DATE',
        'TIME',
        'BLOB',
        'STRING',
      ]);
      const all = { model: 't', conditions: {}, all: true };
      for (const change of [deleteChange(all), updateChange(all, { doc: '{}' })]) {
        expect((await bench.roundTrip(change)).warnings).toEqual([]);
        expect(await types()).toEqual(before);
      }
    });
  }

  if (engine === 'mysql') {
    test.skipIf(!canStartServer(engine))(
      'the later of two equal clock times comes back, and a value past the packet limit is warned of',
      async () => {
        // The server takes its time zone from this process, which is in New York.
        const server = await privateServer(engine);
        await server.sql(`CREATE TABLE t (id INT PRIMARY KEY, at TIMESTAMP NULL, body LONGTEXT); SET time_zone = '+00:00';
        INSERT INTO t VALUES (1, '2024-11-03 05:30:00', ''), (2, '2024-11-03 06:30:00', ''), (3, NULL, REPEAT('a', 2000000));
        SET GLOBAL max_allowed_packet = 1048576`);
        const bench = await workbench(engine, { engine, url: server.url, sql: server.sql, drop: server.remove });
        expect(await server.sql('SELECT at FROM t WHERE id < 3')).toEqual([
          ['2024-11-03 01:30:00'],
          ['2024-11-03 01:30:00'],
        ]);
        await bench.apply(deleteChange(where('t', { id: [1, 2] })));
        await bench.undo();
        expect((await server.sql('SELECT UNIX_TIMESTAMP(at) FROM t WHERE id < 3 ORDER BY id')).flat()).toEqual([
          1730611800, 1730615400,
        ]);
        expect((await bench.plan(deleteChange(where('t', { id: 3 })))).cannotUndo).toContain('max_allowed_packet');
      },
    );
  }
});
