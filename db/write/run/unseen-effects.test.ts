import { expect, onTestFinished, test } from 'vitest';
import { applyRecorded } from '../../../server/services/changes/changes';
import { limitedWorkbench } from '../../../testing/accounts';
import { tablesOf, workbench } from '../../../testing/changes';
import { createDatabase } from '../../../testing/databases';
import { describeEngines } from '../../../testing/engines';
import { importOf, previewOf } from '../../../testing/imports';
import { IS_MYSQL } from '../../../testing/mysql-product';
import { canStartServer, privateServer } from '../../../testing/private-server';
import { PRODUCTS } from '../../../testing/products';
import { deleteChange, updateChange } from '../../tools/edit/bulk';
import { editChange } from '../../tools/edit/edit';

const where = (model, conditions) => ({ model, conditions });

const FAMILY = `CREATE TABLE parents (id INT PRIMARY KEY, name VARCHAR(9));
  CREATE TABLE children (id INT PRIMARY KEY, parent_id INT, owner VARCHAR(9), FOREIGN KEY (parent_id) REFERENCES parents (id) ON DELETE CASCADE);
  INSERT INTO parents VALUES (1, 'one'), (2, 'two'); INSERT INTO children VALUES (1, 1, 'me'), (2, 1, 'you');`;

/** A change whose planner runs `meddle` first, once the catalog has been read and only when it is applied. */
const after = (meddle, change) => ({
  ...change,
  plan: async (draft) => {
    if (draft.applying) await meddle(draft);
    return change.plan(draft);
  },
});

describeEngines('what the engine does besides', (engine) => {
  const LATE =
    'CREATE TABLE late (id INT PRIMARY KEY, parent_id INT, FOREIGN KEY (parent_id) REFERENCES parents (id) ON DELETE CASCADE)';
  /** As if the table had been made just after the catalog was read. */
  const overlook = (draft) => (draft.catalog.model('late').foreignKeys = []);

  /** MySQL's count goes stale while other clients ask for it, as other tests do. So there it takes a server of its own. */
  async function counting(script) {
    if (engine !== 'mysql') return workbench(engine, script);
    const server = await privateServer(engine);
    await server.sql(script);
    return workbench(engine, { engine, url: server.url, sql: server.sql, drop: server.remove });
  }

  test.skipIf(engine === 'mysql' && !canStartServer(engine))(
    'a cascade that the plan did not see is rolled back, unless the user consents',
    async () => {
      const bench = await counting(`${FAMILY} ${LATE}; INSERT INTO late VALUES (1, 2)`);
      const before = await bench.snapshot();
      const change = after(overlook, deleteChange(where('parents', { id: 2 })));
      await expect(bench.applyNow(change)).rejects.toThrow(
        /changed 1 more row than this change lists.*Nothing was written/,
      );
      expect(await bench.snapshot()).toEqual(before);
      const { warnings } = await applyRecorded(bench.connection, change, { withoutUndo: true });
      expect(warnings).toContainEqual(expect.stringContaining('An undo does not put those back'));
    },
  );

  const STAMPING = {
    mysql: 'CREATE TRIGGER stamp BEFORE INSERT ON things FOR EACH ROW SET NEW.code = uuid()',
    postgres: `CREATE FUNCTION stamp() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN NEW.code = gen_random_uuid(); RETURN NEW; END';
      CREATE TRIGGER stamp BEFORE INSERT ON things FOR EACH ROW EXECUTE FUNCTION stamp()`,
    sqlite:
      'CREATE TRIGGER stamp AFTER INSERT ON things BEGIN UPDATE things SET code = hex(randomblob(9)) WHERE id = NEW.id; END',
  }[engine];
  const THINGS = `CREATE TABLE things (id INT PRIMARY KEY, code VARCHAR(36)); ${STAMPING}; INSERT INTO things VALUES (1, ''), (2, '')`;

  test('a deleted row comes back with its own uuid, whatever an insert trigger makes of it', async () => {
    const bench = await workbench(engine, THINGS);
    const { warnings } = await bench.roundTrip(deleteChange(where('things', { id: [1, 2] })));
    expect(warnings).toEqual([expect.stringContaining('"things" has triggers (stamp)')]);
  });

  if (engine === 'mysql') {
    test('an undo is refused where triggers insist on another value', async () => {
      const bench = await workbench(
        engine,
        `${THINGS}; CREATE TRIGGER again BEFORE UPDATE ON things FOR EACH ROW SET NEW.code = uuid()`,
      );
      await bench.apply(deleteChange(where('things', { id: 1 })));
      await expect(bench.undo()).rejects.toThrow(/"things"."code" would not keep.*Nothing was written/);
    });
  }

  if (engine === 'postgres' || (engine === 'mysql' && !IS_MYSQL)) {
    test('a row comes back under its own key, where a trigger makes keys', async () => {
      await (
        await workbench(
          engine,
          THINGS.replace('id INT PRIMARY KEY, code VARCHAR(36)', 'id INT, code VARCHAR(36) PRIMARY KEY'),
        )
      ).roundTrip(deleteChange(where('things', { id: [1, 2] })));
    });
  }

  if (engine !== 'mysql') {
    test('a row that a trigger keeps is not offered for undo', async () => {
      const keep = {
        postgres: 'CREATE RULE keep AS ON DELETE TO parents DO INSTEAD NOTHING',
        sqlite: 'CREATE TRIGGER keep BEFORE DELETE ON parents BEGIN SELECT RAISE(IGNORE); END',
      }[engine];
      const bench = await workbench(engine, FAMILY + keep);
      const { id, warnings } = await bench.apply(deleteChange(where('parents', { id: 2 })));
      expect(warnings[0]).toContain('has triggers (keep)');
      expect((await bench.history()).entry(id).cannotUndo).toContain('A trigger kept 1');
    });
  }
});

describeEngines(
  'a limited account',
  (engine) => {
    const triggers = engine === 'mysql' ? ', TRIGGER' : '';
    const everywhere = engine === 'mysql' ? '$database.*' : 'ALL TABLES IN SCHEMA public';

    test('with the usual rights gets no warning', async () => {
      const bench = await limitedWorkbench(
        engine,
        FAMILY,
        `GRANT SELECT, INSERT, UPDATE, DELETE${triggers} ON ${everywhere} TO $account`,
      );
      expect((await bench.roundTrip(deleteChange(where('parents', { id: 1 })))).warnings).toEqual([]);
    });

    test.each([
      ['UPDATE, DELETE', deleteChange(where('children', { id: 1 })), 'may not insert into "children"'],
      ['INSERT', editChange({ model: 'parents', inserts: [{ values: { id: 3 } }] }), 'may not delete from "parents"'],
    ])('with only %s is told that there will be no undo', async (rights, change, reason) => {
      const bench = await limitedWorkbench(
        engine,
        FAMILY,
        `GRANT SELECT, ${rights}${triggers} ON ${everywhere} TO $account`,
      );
      expect(await bench.plan(change)).toMatchObject({
        cannotUndo: expect.stringContaining(reason),
        warnings: [expect.stringContaining(reason)],
      });
      await bench.apply(change);
      await expect(bench.undo()).rejects.toThrow(/cannot be undone. This account may not/);
    });

    test('is told of a cascade into a table that it cannot see', async () => {
      const bench = await limitedWorkbench(
        engine,
        FAMILY,
        `GRANT SELECT, INSERT, UPDATE, DELETE${triggers} ON parents TO $account`,
      );
      expect((await bench.plan(deleteChange(where('parents', { id: 1 })))).warnings).toEqual([
        expect.stringContaining('is not undone'),
      ]);
      expect((await bench.roundTrip(updateChange(where('parents', { id: 1 }), { name: 'x' }))).warnings).toEqual([]);
    });

    test('is told that a row with columns that it cannot read will not come back', async () => {
      const bench = await limitedWorkbench(
        engine,
        FAMILY,
        `GRANT SELECT (id, parent_id), INSERT, UPDATE, DELETE ON children TO $account`,
      );
      expect((await bench.plan(deleteChange(where('children', { id: 1 })))).cannotUndo).toContain(
        'may not read every column',
      );
    });

    if (engine === 'mysql') {
      test('is told of triggers, also where it may not list them', async () => {
        const trigger = 'CREATE TRIGGER t AFTER UPDATE ON parents FOR EACH ROW DELETE FROM children';
        const bench = await limitedWorkbench(
          engine,
          FAMILY + trigger,
          'GRANT SELECT, INSERT, UPDATE, DELETE ON $database.* TO $account',
        );
        expect((await bench.plan(updateChange(where('parents', { id: 1 }), { name: 'x' }))).warnings).toEqual([
          expect.stringContaining('triggers'),
        ]);
      });

      test('a cascade into another database is warned of', async () => {
        const bench = await workbench(engine, FAMILY);
        const other = await createDatabase(
          engine,
          `CREATE TABLE far (parent_id INT, FOREIGN KEY (parent_id) REFERENCES ${bench.test.name}.parents (id) ON DELETE CASCADE); INSERT INTO far VALUES (2)`,
        );
        onTestFinished(() => other.drop());
        const change = deleteChange(where('parents', { id: 2 }));
        expect((await bench.plan(change)).warnings).toEqual([
          expect.stringContaining(`"${other.name}.far", in another database`),
        ]);
        await bench.apply(change);
        expect(await other.sql('SELECT * FROM far')).toEqual([]);
      });
    } else {
      test('a cascade under row-level security is warned of, and its hidden rows are counted', async () => {
        const bench = await limitedWorkbench(
          engine,
          `${FAMILY} ALTER TABLE children ENABLE ROW LEVEL SECURITY; CREATE POLICY mine ON children USING (owner = 'me')`,
          `GRANT ALL ON ${everywhere} TO $account`,
        );
        const change = deleteChange(where('parents', { id: 1 }));
        expect((await bench.plan(change)).warnings).toContainEqual(
          expect.stringContaining('What happens to rows that it hides'),
        );
        expect((await bench.apply(change)).warnings.at(-1)).toContain('changed 1 more row than this change lists');
      });
    }
  },
  ['mysql', 'postgres'],
);

describeEngines(
  'inheritance',
  (engine) => {
    const ANIMALS = `CREATE TABLE animals (id INT PRIMARY KEY, name TEXT); CREATE TABLE dogs (breed TEXT) INHERITS (animals);
      CREATE TABLE puppies (weeks INT, PRIMARY KEY (id)) INHERITS (dogs);
      INSERT INTO animals VALUES (1, 'cat'); INSERT INTO dogs VALUES (1, 'rex', 'boxer'), (2, 'fido', 'pug'); INSERT INTO puppies VALUES (3, 'bit', 'pug', 4);`;
    const names = async (bench) => (await bench.sql('SELECT name FROM animals ORDER BY name')).flat();

    test('a row that is deleted through its parent comes back whole, in its own table', async () => {
      const bench = await workbench(engine, ANIMALS);
      const applied = await bench.roundTrip(deleteChange(where('animals', { id: [2, 3] })));
      expect([tablesOf(applied), applied.counts.deleted, applied.warnings]).toEqual([
        { dogs: '0 0 1', puppies: '0 0 1' },
        2,
        [],
      ]);
    });

    test('a write leaves alone the row of another table that has the same key', async () => {
      const bench = await workbench(engine, ANIMALS);
      for (const [change, expected] of [
        [updateChange(where('animals', { name: 'cat' }), { name: 'tom' }), ['bit', 'fido', 'rex', 'tom']],
        [updateChange(where('animals', { name: 'rex' }), { name: 'max' }), ['bit', 'cat', 'fido', 'max']],
        [deleteChange(where('animals', { name: 'cat' })), ['bit', 'fido', 'rex']],
        [deleteChange(where('animals', { id: 1 })), ['bit', 'fido']],
        [
          editChange({ model: 'animals', inserts: [{ values: { id: 2, name: 'owl' } }] }),
          ['bit', 'cat', 'fido', 'owl', 'rex'],
        ],
      ])
        await bench.roundTrip(change, async () => expect(await names(bench)).toEqual(expected));
    });

    test('a key that finds two rows is refused', async () => {
      const bench = await workbench(engine, ANIMALS);
      await expect(bench.plan(editChange({ model: 'animals', deletes: [{ id: 1 }] }))).rejects.toThrow(
        'Several rows have id 1',
      );
      await expect(bench.plan(deleteChange(where('animals', { name: 'cat', __limit: 1 })))).rejects.toThrow(
        'Several rows',
      );
      expect((await previewOf(bench, 'animals', 'id,name\n1,x\n')).rejected).toEqual([
        expect.stringContaining('Several rows'),
      ]);
    });

    test('rows move between partitions, and a key to one partition is followed', async () => {
      const bench = await workbench(
        engine,
        `CREATE TABLE logs (id INT PRIMARY KEY) PARTITION BY RANGE (id); CREATE TABLE low PARTITION OF logs FOR VALUES FROM (0) TO (10);
        CREATE TABLE high PARTITION OF logs FOR VALUES FROM (10) TO (20); CREATE TABLE marks (id INT PRIMARY KEY, of INT REFERENCES low ON DELETE CASCADE);
        INSERT INTO logs VALUES (1), (2); INSERT INTO marks VALUES (1, 1)`,
      );
      await bench.roundTrip(updateChange(where('logs', { id: 2 }), { id: 12 }));
      expect(tablesOf(await bench.roundTrip(deleteChange(where('logs', { id: 1 }))))).toEqual({
        logs: '0 0 1',
        marks: '0 0 1',
      });
    });

    test('SET NULL clears only the columns that the key names', async () => {
      const bench = await workbench(
        engine,
        `CREATE TABLE users (tenant INT, id INT, PRIMARY KEY (tenant, id));
        CREATE TABLE posts (id INT PRIMARY KEY, tenant INT, author INT, FOREIGN KEY (tenant, author) REFERENCES users ON DELETE SET NULL (author));
        INSERT INTO users VALUES (7, 1); INSERT INTO posts VALUES (1, 7, 1)`,
      );
      await bench.roundTrip(deleteChange(where('users', { id: 1 })), async () =>
        expect(await bench.sql('TABLE posts')).toEqual([['1', '7', null]]),
      );
    });

    if (PRODUCTS.postgres.major >= 18) {
      test('nothing cascades along a key that is not enforced', async () => {
        const bench = await workbench(engine, FAMILY.replace('ON DELETE CASCADE', 'ON DELETE CASCADE NOT ENFORCED'));
        const applied = await bench.roundTrip(deleteChange(where('parents', { id: 1 })));
        expect([tablesOf(applied), applied.warnings]).toEqual([
          { parents: '0 0 1' },
          [expect.stringContaining('2 rows of "children" orphaned')],
        ]);
        await bench.roundTrip(updateChange(where('children', { id: 1 }), { parent_id: 99 }));
      });

      test('a period key is held to the periods that cover a row', async () => {
        const bench = await workbench(
          engine,
          `CREATE TABLE rooms (id int4range, open daterange, PRIMARY KEY (id, open WITHOUT OVERLAPS));
          CREATE TABLE stays (id INT PRIMARY KEY, room int4range, days daterange, FOREIGN KEY (room, PERIOD days) REFERENCES rooms (id, PERIOD open));
          INSERT INTO rooms VALUES ('[1,2)', '[2024-01-01,2024-02-01)'), ('[1,2)', '[2024-02-01,2024-03-01)');
          INSERT INTO stays VALUES (1, '[1,2)', '[2024-01-05,2024-01-09)')`,
        );
        const stay = (days) => updateChange(where('stays', { id: 1 }), { days });
        expect(
          (await bench.plan(deleteChange(where('rooms', { open: '[2024-01-01,2024-02-01)' })))).blockers,
        ).toMatchObject([{ model: 'stays', count: 1 }]);
        expect((await bench.plan(stay('[2024-02-20,2024-03-09)'))).violations).toMatchObject([
          { row: 'Row id 1', columns: ['days'] },
        ]);
        expect((await bench.plan(stay('[2024-01-20,2024-02-09)'))).violations).toEqual([]);
        await bench.roundTrip(stay('[2024-01-20,2024-02-09)'));
        await bench.roundTrip(await importOf(bench, 'stays', 'id,room,days\n2,"[1,2)","[2024-01-30,2024-02-02)"\n'));
        await bench.roundTrip(deleteChange(where('rooms', { open: '[2024-02-01,2024-03-01)' })));
      });

      test('a NULL under a NOT NULL that was never validated has no undo', async () => {
        const bench = await workbench(
          engine,
          'CREATE TABLE t (id INT PRIMARY KEY, a INT); INSERT INTO t VALUES (1, NULL); ALTER TABLE t ADD NOT NULL a NOT VALID',
        );
        expect((await bench.plan(deleteChange(where('t', { id: 1 })))).cannotUndo).toContain(
          'holds NULL although it may not',
        );
      });
    }
  },
  ['postgres'],
);
