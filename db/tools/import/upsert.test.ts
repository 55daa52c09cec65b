import { expect, test } from 'vitest';
import { awkwardSql } from '../../../testing/awkward';
import { workbench } from '../../../testing/changes';
import { describeEngines } from '../../../testing/engines';
import { importOf, previewOf } from '../../../testing/imports';
import { sourceOfRows, upsertChange } from './upsert';

function shopSql(engine) {
  const id = {
    sqlite: 'INTEGER PRIMARY KEY AUTOINCREMENT',
    mysql: 'INT AUTO_INCREMENT PRIMARY KEY',
    postgres: 'SERIAL PRIMARY KEY',
  }[engine];
  const moment = engine === 'postgres' ? 'TIMESTAMP' : 'DATETIME';
  return `
    CREATE TABLE teams (id ${id}, name VARCHAR(20) NOT NULL, code VARCHAR(4) NOT NULL UNIQUE);
    CREATE TABLE users (
      id ${id}, email VARCHAR(40) NOT NULL UNIQUE, name VARCHAR(20) NOT NULL, score INT NOT NULL DEFAULT 5, note VARCHAR(20),
      team_id INT, boss_id INT, created_at ${moment}, updated_at ${moment},
      FOREIGN KEY (team_id) REFERENCES teams (id), FOREIGN KEY (boss_id) REFERENCES users (id));
    CREATE TABLE team_user (team_id INT NOT NULL, user_id INT NOT NULL, role VARCHAR(9), PRIMARY KEY (team_id, user_id),
      FOREIGN KEY (team_id) REFERENCES teams (id), FOREIGN KEY (user_id) REFERENCES users (id));
    INSERT INTO teams (name, code) VALUES ('Red', 'R'), ('Blue', 'B'), ('Blue', 'B2');
    INSERT INTO users (email, name, score, note, created_at, updated_at) VALUES
      ('a@x', 'Ann', 1, 'kept', '2020-01-01 00:00:00', '2020-01-01 00:00:00'),
      ('b@x', 'Bo', 2, 'kept', '2020-01-01 00:00:00', '2020-01-01 00:00:00');
    INSERT INTO team_user VALUES (1, 1, 'lead')`;
}

const lines = async (bench, query) => (await bench.sql(query)).map((row) => row.map(String).join('|'));
const countsOf = ({ counts }) => Object.values(counts).join(' ');

describeEngines('upsert', (engine) => {
  const shop = (config?) => workbench(engine, shopSql(engine), config);

  test('inserts, updates and stamps, leaves the rest alone, and is undone', async () => {
    const bench = await shop();
    const file = 'Email,Name,score\na@x,Ann,1\nb@x,"",0\nc@x,Cy,\n';
    const applied = await bench.roundTrip(await importOf(bench, 'users', file), async () => {
      const stamped = (column) => `CASE WHEN ${column} > '2021-01-01' THEN 'now' ELSE 'old' END`;
      const query = `SELECT id, name, score, note, ${stamped('created_at')}, ${stamped('updated_at')} FROM users ORDER BY id`;
      expect(await lines(bench, query)).toEqual(['1|Ann|1|kept|old|old', '2||0|kept|old|now', '3|Cy|5|null|now|now']);
    });
    expect(applied.counts).toEqual({ inserted: 1, updated: 1, deleted: 0, unchanged: 1, skipped: 0 });
  });

  test('modes, chosen columns and values that apply only on update', async () => {
    const bench = await shop();
    const file = 'email,name,score\na@x,Anna,9\nc@x,Cy,3\n';
    const plan = async (options) => countsOf(await bench.plan(await importOf(bench, 'users', file, options)));
    expect(await plan({ mode: 'ignore' })).toBe('1 0 0 0 1');
    expect(await plan({ mode: 'update' })).toBe('0 1 0 0 1');
    await expect(plan({ mode: 'insert' })).rejects.toThrow('Line 2: A row with email "a@x" exists already.');
    await expect(plan({ key: ['name'] })).rejects.toThrow('"name" is not a unique key');
    await bench.apply(await importOf(bench, 'users', file, { update: ['score'], onUpdate: { note: 'seen' } }));
    expect(await lines(bench, 'SELECT name, score, note FROM users ORDER BY id')).toEqual([
      'Ann|9|seen',
      'Bo|2|kept',
      'Cy|3|null',
    ]);
  });

  test('an edited export is stamped, though it repeats the old stamp', async () => {
    const bench = await shop();
    await bench.apply(
      await importOf(bench, 'users', 'id,name,updated_at\n1,Anna,2020-01-01 00:00:00\n2,Bob,2020-05-05 00:00:00'),
    );
    expect(await lines(bench, `SELECT id FROM users WHERE updated_at > '2021-01-01'`)).toEqual(['1']);
    expect(await lines(bench, 'SELECT updated_at FROM users WHERE id = 2')).toEqual(['2020-05-05 00:00:00']);
  });

  test('one rejected row stops everything, unless it is skipped', async () => {
    const bench = await shop();
    const file =
      'id,email,name,score,team_id\n10,c@x,Cy,12x,\n11,d@x,Di,1,99\n12,a@x,Al,1,\n13,e@x,"E\nd",1,1\n13,f@x,Flo,1,\n14,e@x,Ed,1,\n15,g@x\n';
    expect((await previewOf(bench, 'users', file)).rejected).toEqual([
      '2 score: "12x" is not a number.',
      '3 team_id: No row of "teams" has id 99.',
      '4 email: It clashes with the row with id 1, which has the same unique email "a@x".',
      '7: The same key is at line 5: id 13.',
      '8 email: It clashes with line 5, which has the same unique email "e@x".',
      '9: It has 2 fields, and the header has 5.',
    ]);
    const before = await bench.snapshot();
    await expect(bench.apply(await importOf(bench, 'users', file))).rejects.toThrow(
      /6 rows are rejected:\n {2}Line 2, "score"/,
    );
    expect(await bench.snapshot()).toEqual(before);
    expect(countsOf(await bench.apply(await importOf(bench, 'users', file, { skipInvalid: true })))).toBe('1 0 0 0 6');
    expect((await previewOf(bench, 'users', 'email,score\nz@x,1\na@x,7')).rejected).toEqual([
      '2: A new row of "users" needs a value for "name", which has no default.',
    ]);
  });

  test('steps run in order, and a pivot is filled by look-ups', async () => {
    const bench = await shop();
    const steps = [
      { step: 'trim' },
      { step: 'replace', args: ['-', ''] },
      { step: 'default', args: ['guest'] },
      { step: 'upper' },
    ];
    const file = 'Team,user.email,role\nRed,a@x, o-wner \nRed,b@x,-\nBlue,a@x,x\nRed,nobody@x,x\n';
    const options = { columns: { role: { steps } }, skipInvalid: true };
    expect((await previewOf(bench, 'team_user', file, options)).rejected).toEqual([
      '4 team_id: 2 rows of "teams" have name "Blue".',
      '5 user_id: No row of "users" has email "nobody@x".',
    ]);
    await bench.roundTrip(await importOf(bench, 'team_user', file, options), async () =>
      expect(await lines(bench, 'SELECT * FROM team_user ORDER BY user_id')).toEqual(['1|1|OWNER', '1|2|GUEST']),
    );
  });

  test('a parent may come later in the file, but not if it is rejected', async () => {
    const bench = await shop();
    const file = 'id,email,name,boss_id\n1,a@x,Ann,11\n10,c@x,Cy,11\n11,d@x,Di,10\n20,e@x,Ed,21\n21,f@x,Flo,99\n';
    expect((await previewOf(bench, 'users', file)).rejected).toEqual([
      '5 boss_id: No row of "users" has id 21.',
      '6 boss_id: No row of "users" has id 99.',
    ]);
    await bench.roundTrip(await importOf(bench, 'users', file, { skipInvalid: true }), async () =>
      expect(await lines(bench, 'SELECT id, boss_id FROM users ORDER BY id')).toEqual([
        '1|11',
        '2|null',
        '10|11',
        '11|10',
      ]),
    );
  });

  test('updates use up no ids, and ids that are given are not given again', async () => {
    const bench = await shop();
    await bench.apply(await importOf(bench, 'teams', 'code,name\nR,Rose\nB,Navy\n'));
    await bench.apply(await importOf(bench, 'teams', 'id,code,name\n,G,Green\n4,Y,Yellow\n'));
    await bench.sql(`INSERT INTO teams (name, code) VALUES ('White', 'W')`);
    expect(await lines(bench, 'SELECT id, code FROM teams WHERE id > 3 ORDER BY id')).toEqual(['4|Y', '5|G', '6|W']);
  });

  test('rows from memory keep what they leave out, and the access scope holds', async () => {
    const bench = await shop({ models: { teams: { access: { code: 'R' } } } });
    const rows = [
      { id: 1, note: null },
      { id: 2n, score: 0 },
    ];
    await bench.apply(upsertChange('users', await sourceOfRows(rows)));
    expect(await lines(bench, 'SELECT score, note FROM users ORDER BY id')).toEqual(['1|null', '0|kept']);
    expect((await previewOf(bench, 'teams', 'code,name\nR,x\nB,y')).rejected).toEqual([
      `3: The row with code "B" is outside the model's access scope.`,
    ]);
  });

  test('many rows, across batches', async () => {
    const bench = await shop();
    const file = (count, name) =>
      `email,name,score\n${Array.from({ length: count }, (_, at) => `u${at}@x,${name}${at},${at}\n`).join('')}`;
    await bench.apply(await importOf(bench, 'users', file(3000, 'old')));
    const change = await importOf(bench, 'users', `${file(6000, 'new')}u0@x,again,0\n`, { skipInvalid: true });
    const applied = await bench.roundTrip(change, async () =>
      expect(await lines(bench, `SELECT COUNT(*) FROM users WHERE name = CONCAT('new', score)`)).toEqual(['6000']),
    );
    expect(countsOf(applied)).toBe('3000 3000 0 0 1');
  });

  test('two unique keys, and odd names', async () => {
    const bench = await workbench(engine, awkwardSql(engine));
    const key = ['email'];
    expect((await previewOf(bench, 'two_uniques', 'email,handle\nnew@example.test,b', { key })).rejected).toEqual([
      '2 handle: It clashes with the row with id 2, which has the same unique handle "b".',
    ]);
    const email = engine === 'postgres' ? 'a@example.test' : 'A@EXAMPLE.TEST';
    expect(countsOf(await bench.plan(await importOf(bench, 'two_uniques', `email,zip\n${email},01234`)))).toBe(
      '0 0 0 1 0',
    );
    await bench.roundTrip(await importOf(bench, 'two_uniques', `email,zip\n${email},00007`, { key }), async () =>
      expect(await lines(bench, 'SELECT email, zip FROM two_uniques ORDER BY id')).toEqual([
        'a@example.test|00007',
        'b@example.test|null',
      ]),
    );
    await bench.roundTrip(
      await importOf(bench, 'Odd Names', 'key,unit.price,größe (cm),cost$1,why?,constructor\n1,0,0,0,0,0\n2,1,1,1,1,1'),
    );
  });

  const COLLATED = {
    sqlite: ['TEXT COLLATE NOCASE', 'TEXT COLLATE RTRIM', 'TEXT'],
    mysql: ['utf8mb4_general_ci', 'utf8mb4_unicode_ci', 'utf8mb4_bin', 'utf8mb4_danish_ci', 'latin1_swedish_ci'].map(
      (collation) => `VARCHAR(20) COLLATE ${collation}`,
    ),
    postgres: ['citext', 'TEXT COLLATE blind', 'CHAR(9)', 'TEXT'],
  }[engine];

  test.each(COLLATED)('keys are equal just where %s says so', async (type) => {
    const setup = `CREATE EXTENSION citext; CREATE COLLATION blind (provider = icu, locale = 'und-u-ks-level1', deterministic = false);`;
    const words = ['cafe', 'CAFE', 'café', 'CAFÉ', 'cafe ', 'Straße', 'strasse', 'strase', 'aa', 'å', 'a', 'a b', 'ab'];
    const bench = await workbench(
      engine,
      `${engine === 'postgres' ? setup : ''} CREATE TABLE words (word ${type} PRIMARY KEY); CREATE TABLE probe (at INT, word ${type});
      INSERT INTO words VALUES ('café'), ('a'); INSERT INTO probe VALUES ${words.map((word, at) => `(${at + 2}, '${word}')`).join()}`,
    );
    const { rows } = await previewOf(bench, 'words', `word\n${words.map((word) => `"${word}"`).join('\n')}`);
    const linesOf = (outcome) => rows[outcome].map(({ line }) => String(line));
    const repeats = 'EXISTS (SELECT 1 FROM probe earlier WHERE earlier.word = probe.word AND earlier.at < probe.at)';
    expect(linesOf('rejected')).toEqual(await lines(bench, `SELECT at FROM probe WHERE ${repeats} ORDER BY at`));
    expect(linesOf('unchanged')).toEqual(
      await lines(bench, `SELECT at FROM probe WHERE NOT ${repeats} AND word IN (SELECT word FROM words) ORDER BY at`),
    );
  });
});
