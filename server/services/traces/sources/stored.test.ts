import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { describeEngines, useDatabase } from '../../../../testing/engines';
import { tracedProject } from '../../../../testing/traces';
import { MASK } from '../../../base/stacks/secrets';

const FILE = '/var/www/html/app/Posts.php';

test('Clockwork’s requests are read, compressed or not, and a half-written one later', async () => {
  const calls = [
    { call: 'Illuminate\\Database\\Eloquent\\Model->__get()', file: FILE, line: 12, isVendor: false },
    { call: 'App\\Posts->index()', file: '/var/www/html/vendor/laravel/Route.php', line: 2, isVendor: true },
  ];
  const request = {
    time: 1_800_000_000,
    method: 'GET',
    uri: '/posts?page=2',
    responseStatus: 200,
    responseDuration: 40,
    headers: { authorization: ['Basic c2VjcmV0'] },
    databaseQueries: [1, 2, 3].map((id) => ({
      query: `SELECT * FROM \`users\` WHERE \`id\` = ${id}`,
      duration: 2,
      connection: 'mysql',
      time: 1_800_000_000 + id / 100,
      trace: calls,
    })),
  };
  const exception = {
    type: 'Outer',
    message: 'a',
    file: FILE,
    line: 3,
    trace: [],
    previous: { type: 'Inner', message: 'b', previous: null },
  };
  const bound = {
    query: 'select ? from t where password = ?',
    bindings: { __type__: 'array', 0: 5, 1: 'hunter2' },
    duration: 1,
  };
  const command = JSON.stringify({
    type: 'command',
    commandName: 'sync',
    time: 1_800_000_001,
    log: [{ exception }],
    databaseQueries: [bound],
  });
  const { directory, list, trace } = await tracedProject({
    files: {
      'app/Posts.php': '',
      'storage/clockwork/index': 'not a request',
      'storage/clockwork/1-1.json.gz': deflateSync(JSON.stringify(request)),
      'storage/clockwork/2-1.json': command.slice(0, 20),
    },
  });
  const page = await trace();
  expect(page).toMatchObject({
    name: 'GET /posts',
    milliseconds: 40,
    databaseMilliseconds: 6,
    warnings: [{ kind: 'n+1', count: 3, caller: 'app/Posts.php:12' }],
  });
  expect(page.spans[0].attributes['http.request.header.authorization']).toBe(MASK);
  expect(page.spans[1].frames.find(({ vendor }) => !vendor).call).toBe('App\\Posts->index()');

  writeFileSync(join(directory, 'storage/clockwork/2-1.json'), command);
  expect((await trace()).spans).toMatchObject([
    { name: 'artisan sync', status: 'error', errors: [{ type: 'Outer' }, { type: 'Inner' }] },
    { statement: { sql: `select 5 from t where password = '${MASK}'` } },
  ]);
  expect(await list()).toHaveLength(2);
});

describeEngines('Telescope’s entries', (engine) => {
  const [uuid, time] = engine === 'postgres' ? ['uuid', 'timestamp(0)'] : ['char(36)', 'datetime'];
  const state = useDatabase(
    engine,
    `CREATE TABLE telescope_entries (sequence bigint PRIMARY KEY, uuid ${uuid}, batch_id ${uuid}, type varchar(20), content text, created_at ${time})`,
  );
  const insert = (sequence, batch, type, content) =>
    state.test.sql(
      `INSERT INTO telescope_entries VALUES (${sequence}, '${randomUUID()}', '${batch}', '${type}', '${JSON.stringify(content)}', '2026-03-08 02:30:00')`,
    );

  test('make a trace of each batch, as it grows and after the table is emptied', async () => {
    const { list, trace } = await tracedProject({ url: state.test.url, files: { 'app/Posts.php': '' } });
    expect(await list()).toEqual([]);
    const batch = randomUUID();
    for (const id of [1, 2, 3])
      await insert(id, batch, 'query', {
        sql: `select * from users where id = ${id}`,
        time: '1.50',
        file: FILE,
        line: 9,
      });
    expect(await list()).toMatchObject([{ statementCount: 3 }]);
    await insert(4, batch, 'exception', {
      class: 'Oops',
      message: 'No',
      file: FILE,
      line: 4,
      trace: [{ file: FILE, line: 9 }],
    });
    await insert(5, batch, 'request', { method: 'GET', uri: '/posts', response_status: 500, duration: 30 });
    expect(await trace()).toMatchObject({
      name: 'GET /posts',
      error: 'Oops: No',
      startedAt: Date.parse('2026-03-08T02:30:00Z'),
      milliseconds: 30,
      databaseMilliseconds: 4.5,
      spanCount: 4,
      warnings: [{ kind: 'n+1', count: 3, caller: 'app/Posts.php:9' }],
    });

    await state.test.sql('DELETE FROM telescope_entries');
    await insert(1, randomUUID(), 'command', { command: 'migrate', exit_code: 0 });
    expect((await list()).map(({ name }) => name)).toEqual(['artisan migrate', 'GET /posts']);
  });
});
