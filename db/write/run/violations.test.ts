import { expect, test } from 'vitest';
import { workbench } from '../../../testing/changes';
import { describeEngines } from '../../../testing/engines';
import { importOf, previewOf } from '../../../testing/imports';
import { IS_MYSQL } from '../../../testing/mysql-product';
import { sql } from '../../base/sql/fragment';
import { deleteChange, updateChange } from '../../tools/edit/bulk';
import { editChange } from '../../tools/edit/edit';

const where = (model, conditions) => ({ model, conditions });

const SEATS = `CREATE TABLE rooms (id INT PRIMARY KEY);
  CREATE TABLE seats (id INT PRIMARY KEY, room_id INT, place INT NOT NULL UNIQUE, low INT DEFAULT 5, high INT, opens DATE,
    CONSTRAINT ordered CHECK (low <= high), CONSTRAINT recent CHECK (opens >= '2020-01-01'), CHECK (place BETWEEN 1 AND 9), FOREIGN KEY (room_id) REFERENCES rooms (id));
  INSERT INTO rooms VALUES (1); INSERT INTO seats (id, place) VALUES (1, 1), (2, 2), (3, 3);`;
const sets = (model, ...rows) => editChange({ model, updates: rows.map(([id, set]) => ({ key: { id }, set })) });
const places = (...list) => sets('seats', ...list.map((place, at) => [at + 1, { place }]));
const column = async (bench, name, table = 'seats') =>
  (await bench.sql(`SELECT ${name} FROM ${table} ORDER BY id`)).flat().join();

describeEngines('what a constraint would refuse', (engine) => {
  test('is in the plan, by row and column', async () => {
    const bench = await workbench(engine, SEATS);
    const { violations } = await bench.plan(
      editChange({
        model: 'seats',
        updates: [
          { key: { id: 1 }, set: { room_id: 7, opens: '2020-01-01' } },
          { key: { id: 2 }, set: { place: 3, room_id: 1 } },
          { key: { id: 3 }, set: { high: 4, opens: '2019-12-31' } },
        ],
        inserts: [
          { values: { id: 4, place: 8, high: 5 } },
          { values: { id: 5, place: 8 } },
          { values: { id: 6, place: 9, high: 1 } },
        ],
      }),
    );
    expect(violations.map(({ row, columns, reason }) => `${row} ${columns}: ${reason}`).sort()).toEqual([
      'New row 2 place: Another row of this change gets the same "place", which must be unique: place 8.',
      expect.stringMatching(/^New row 3 high: It would break the rule "ordered", .*low.* <= .*high/),
      'Row id 1 room_id: It would point at a parent that does not exist: no row of "rooms" has id 7.',
      'Row id 2 place: Another row of "seats" already has this "place", which must be unique: place 3. It is the row with id 3.',
      expect.stringMatching(/^Row id 3 high: It would break the rule "ordered"/),
      expect.stringMatching(/^Row id 3 opens: It would break the rule "recent"/),
    ]);
  });

  test('is a rejected row in an import', async () => {
    const bench = await workbench(engine, SEATS);
    const file = 'id,room_id,place,high\n1,7,1,\n4,1,3,\n5,1,5,4\n6,1,6,6\n';
    expect((await previewOf(bench, 'seats', file)).rejected.sort()).toEqual([
      '2 room_id: No row of "rooms" has id 7.',
      '3 place: It clashes with the row with id 3, which has the same unique place 3.',
      expect.stringMatching(/^4 high: It would break the rule "ordered"/),
    ]);
    expect((await bench.roundTrip(await importOf(bench, 'seats', file, { skipInvalid: true }))).counts).toMatchObject({
      inserted: 1,
      skipped: 3,
    });
  });

  test.each([[[2, 3, 4]], [[2, 1, 3]], [[3, 1, 2]]])(
    'unique positions move to %j, by edits and by an import',
    async (list) => {
      const bench = await workbench(engine, SEATS);
      const file = `id,place\n${list.map((place, at) => `${at + 1},${place}`).join('\n')}\n`;
      for (const change of [places(...list), await importOf(bench, 'seats', file)]) {
        expect(await bench.plan(change)).toMatchObject({ violations: [], warnings: [] });
        await bench.roundTrip(change, async () => expect(await column(bench, 'place')).toBe(list.join()));
      }
    },
  );

  test('an import rejects a row whose value only a rejected row would have given up', async () => {
    const bench = await workbench(engine, SEATS);
    expect((await previewOf(bench, 'seats', 'id,place\n1,2\n2,3\n')).rejected).toHaveLength(2);
  });

  test('a row takes the value, or the key, of one that is deleted', async () => {
    const bench = await workbench(engine, SEATS);
    for (const set of [{ place: 2 }, { id: 2 }])
      await bench.roundTrip(editChange({ model: 'seats', deletes: [{ id: 2 }], updates: [{ key: { id: 1 }, set }] }));
    await bench.roundTrip(sets('seats', [1, { id: 2 }], [2, { id: 1 }]), async () =>
      expect(await column(bench, 'place')).toBe('2,1,3'),
    );
  });

  test('texts, parents and parts of a composite key are swapped', async () => {
    const bench = await workbench(
      engine,
      `${SEATS} CREATE TABLE guests (id INT PRIMARY KEY, email VARCHAR(9) NOT NULL UNIQUE CHECK (email LIKE '%@%'), seat_id INT NOT NULL UNIQUE, party INT, turn INT NOT NULL,
        UNIQUE (party, turn), FOREIGN KEY (seat_id) REFERENCES seats (id));
      INSERT INTO guests VALUES (1, 'a@x', 1, 1, 1), (2, 'b@x', 2, 1, 2), (3, 'c@x', 3, 2, 1)`,
    );
    await bench.roundTrip(
      sets('guests', [1, { email: 'b@x', seat_id: 2, turn: 2 }], [2, { email: 'a@x', seat_id: 1, turn: 1 }]),
      async () => expect(await column(bench, 'email, seat_id, turn', 'guests')).toBe('b@x,2,2,a@x,1,1,c@x,3,1'),
    );
  });

  test('a check is judged as the engine judges it', async () => {
    const own = {
      sqlite: ["code VARCHAR CHECK (code IN (1, 2)), n INTEGER CHECK (n >= '0')", { code: '2', n: 5 }],
      mysql: ["code SET('a', 'b') CHECK (code <> 0), n BIT(1) CHECK (n = b'1')", { code: 'a', n: 1 }],
      postgres: ["code CHAR(3) CHECK (code = 'a'), n INT CHECK (n / 2 = 2)", { code: 'a', n: 5 }],
    }[engine];
    const gross = engine === 'sqlite' ? 'round(net * 1.19, 2)' : 'net * 1.19';
    const bench = await workbench(
      engine,
      `CREATE TABLE t (id INT PRIMARY KEY, ${own[0]}, net DECIMAL(8,2), paid DECIMAL(8,2), gross DECIMAL(8,2) GENERATED ALWAYS AS (${gross}) STORED,
        CHECK (paid <= gross)); INSERT INTO t (id) VALUES (1)`,
    );
    const change = (paid) => sets('t', [1, { ...own[1], net: '9.99', paid }]);
    expect((await bench.plan(change('11.89'))).violations).toEqual([]);
    expect((await bench.plan(change('11.90'))).violations).toMatchObject([{ columns: ['paid', 'net'] }]);
    await bench.roundTrip(change('11.89'));
  });

  test('a time that could pass for a date is checked as a time', async () => {
    const script = `CREATE TABLE t (id INT PRIMARY KEY, opens TIME, CHECK (opens > '09:00:00')); INSERT INTO t VALUES (1, '12:00:00')`;
    const bench = await workbench(engine, script);
    const opening = (opens) => updateChange({ model: 't', conditions: { id: 1 } }, { opens });
    expect((await bench.plan(opening('08:11:12'))).violations).toHaveLength(1);
    await bench.roundTrip(opening('10:11:12'));
  });

  test('a default that only starts with a constant is not taken for one', async () => {
    const random = {
      sqlite: "'u' || hex(randomblob(8))",
      mysql: "CONCAT('u', UUID())",
      postgres: "'u' || gen_random_uuid()",
    }[engine];
    const bench = await workbench(
      engine,
      `CREATE TABLE t (id INT PRIMARY KEY, org INT, pid VARCHAR(40) NOT NULL DEFAULT (${random}), UNIQUE (org, pid))`,
    );
    expect((await bench.roundTrip(await importOf(bench, 't', 'id,org\n1,1\n2,1\n'))).counts.inserted).toBe(2);
  });

  test('an index or a key that compares in its own way is followed', async () => {
    const [script, file, rejected] = {
      sqlite: [
        "CREATE TABLE t (id INT PRIMARY KEY, a TEXT, b TEXT COLLATE NOCASE); CREATE UNIQUE INDEX loose ON t (a COLLATE NOCASE); CREATE UNIQUE INDEX exact ON t (b COLLATE BINARY); INSERT INTO t VALUES (1, 'x', 'x')",
        '2,X,y\n3,z,X',
        '2 a',
      ],
      mysql: [
        "CREATE TABLE t (id INT PRIMARY KEY, a TEXT, b TEXT, UNIQUE (a(9))); INSERT INTO t VALUES (1, 'x', 'x')",
        '2,x,y\n3,z,x',
        '2 a',
      ],
      postgres: [
        "CREATE TABLE p (c CHAR(5) PRIMARY KEY); CREATE TABLE t (id INT PRIMARY KEY, a VARCHAR(5) REFERENCES p, b TEXT); INSERT INTO p VALUES ('cd')",
        '2,no,y\n3,cd,x',
        '2 a',
      ],
    }[engine];
    expect(
      (await previewOf(await workbench(engine, script), 't', `id,a,b\n${file}\n`)).rejected.map(
        (line) => line.split(':')[0],
      ),
    ).toEqual([rejected]);
  });

  test('a swap with no value to spare is in the plan', async () => {
    const bench = await workbench(engine, SEATS.replace('AND 9', 'AND 3'));
    expect((await bench.plan(places(2, 1))).violations).toMatchObject([
      { reason: expect.stringContaining('no free one') },
    ]);
    await expect(bench.applyNow(places(2, 1))).rejects.toThrow(/no free one.*Nothing was written/);
  });

  if (engine !== 'mysql') {
    const PEOPLE = `CREATE TABLE people (id ${engine === 'sqlite' ? 'INTEGER' : 'SERIAL'} PRIMARY KEY, email TEXT, name TEXT, deleted_at TIMESTAMP);
      CREATE UNIQUE INDEX live ON people (email) WHERE deleted_at IS NULL; CREATE UNIQUE INDEX named ON people (lower(name) DESC);
      INSERT INTO people (email, name, deleted_at) VALUES ('a', 'old', '2020-01-01 00:00:00'), ('a', 'live', NULL), ('b', 'gone', '2020-01-01 00:00:00')`;

    test('an upsert matches on a key that is unique among the live rows', async () => {
      const bench = await workbench(engine, PEOPLE);
      for (const options of [{}, { key: ['email'] }])
        await bench.roundTrip(await importOf(bench, 'people', 'email,name\na,changed\nb,new\n', options), async () =>
          expect(await column(bench, 'name', 'people')).toBe('old,changed,gone,new'),
        );
    });

    test('partial indexes and those on expressions are checked, and handed over', async () => {
      const bench = await workbench(engine, PEOPLE);
      const { violations } = await bench.plan(
        sets('people', [1, { deleted_at: null }], [3, { deleted_at: null, name: 'LIVE' }]),
      );
      expect(violations).toMatchObject([
        { row: 'Row id 1', columns: ['deleted_at'] },
        { row: 'Row id 3', columns: ['name'] },
      ]);
      await bench.roundTrip(sets('people', [1, { deleted_at: null }], [2, { deleted_at: '2021-01-01 00:00:00' }]));
    });
  }

  if (engine === 'postgres') {
    test('a deferrable index needs no spare value', async () => {
      await (
        await workbench(engine, SEATS.replace('AND 9', 'AND 3').replace('UNIQUE', 'UNIQUE DEFERRABLE'))
      ).roundTrip(places(2, 1));
    });
  }

  if (engine === 'mysql') {
    test('a key that a default makes is found again', async () => {
      const binary = IS_MYSQL ? 'UUID_TO_BIN(UUID())' : "UNHEX(REPLACE(UUID(), '-', ''))";
      const bench = await workbench(
        engine,
        `CREATE TABLE a (id CHAR(36) DEFAULT (UUID()) PRIMARY KEY, n INT); CREATE TABLE b (id BINARY(16) DEFAULT (${binary}) PRIMARY KEY, n INT)`,
      );
      for (const model of ['a', 'b'])
        expect((await bench.roundTrip(await importOf(bench, model, 'n\n1\n2\n'))).counts.inserted).toBe(2);
    });
  }

  if (engine === 'mysql' && !IS_MYSQL) {
    test('a versioned table with declared period columns takes an upsert', async () => {
      const bench = await workbench(
        engine,
        `CREATE TABLE t (id INT PRIMARY KEY, n INT UNIQUE, since TIMESTAMP(6) AS ROW START, until TIMESTAMP(6) AS ROW END,
          PERIOD FOR SYSTEM_TIME (since, until)) WITH SYSTEM VERSIONING; INSERT INTO t (id, n) VALUES (1, 1)`,
      );
      for (const change of [await importOf(bench, 't', 'id,n\n1,5\n2,6\n'), deleteChange(where('t', { id: 1 }))]) {
        await bench.apply(change);
        expect(await column(bench, 'n', 't')).not.toBe('1');
        await bench.undo();
        expect(await column(bench, 'n', 't')).toBe('1');
      }
    });
  }
});

describeEngines(
  'a lock that is waited for in vain',
  (engine) => {
    test('names its table', async () => {
      const bench = await workbench(engine, SEATS);
      const impatient = engine === 'mysql' ? sql`SET innodb_lock_wait_timeout = 1` : sql`SET LOCAL lock_timeout = 50`;
      const change = places(7);
      await (
        await bench.test.open()
      ).write(async (other) => {
        for (const statement of [sql`BEGIN`, sql`UPDATE seats SET high = 9`]) await other.run(statement);
        const plan = (draft) => draft.session.run(impatient).then(() => change.plan(draft));
        await expect(bench.applyNow({ ...change, plan })).rejects.toThrow(
          /^"seats" stayed locked by another client.*Nothing was written/,
        );
        await other.run(sql`ROLLBACK`);
      });
    });
  },
  ['mysql', 'postgres'],
);
