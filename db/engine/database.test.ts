import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { describeEngines, useDatabase } from '../../testing/engines';
import { raw, sql } from '../base/sql/fragment';
import { connectionProblem } from './contract/problem';
import { Database } from './database';

const SLOW = {
  sqlite: 'WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT COUNT(*) FROM n',
  mysql: 'SELECT SLEEP(600)',
  postgres: 'SELECT pg_sleep(600)',
};
const RUNNING = {
  mysql: "SELECT ID FROM information_schema.PROCESSLIST WHERE DB = DATABASE() AND INFO LIKE 'SELECT SLEEP%'",
  postgres:
    "SELECT pid FROM pg_stat_activity WHERE datname = current_database() AND state = 'active' AND query LIKE 'SELECT pg_sleep%'",
};
const DIGITS = `CREATE TABLE digits (n INT); INSERT INTO digits VALUES ${[...Array(10).keys()].map((n) => `(${n})`).join()};`;
const MANY = sql`SELECT a.n FROM digits a, digits b, digits c, digits d, digits e`;

const causeOf = (settings) =>
  Database.open(settings).then(
    (opened) => opened.close(),
    (error) => connectionProblem(error, settings).cause,
  );

describeEngines('the executor', (engine) => {
  const state = useDatabase(engine, DIGITS);
  const running = () => (engine === 'sqlite' ? [] : state.test.sql(RUNNING[engine]));
  const patiently = (check) => vi.waitFor(check, { timeout: 20_000 });

  test.each(['DELETE FROM digits', 'CREATE TABLE other (n INT)'])('a read session refuses %s', async (text) => {
    await expect(state.database.run(raw(text))).rejects.toMatchObject({ code: 'READ_ONLY' });
  });

  test('a statement is one statement', async () => {
    await expect(state.database.run(sql`SELECT 1; SELECT 2`)).rejects.toMatchObject({ code: 'DATABASE_ERROR' });
  });

  test('read-only mode refuses a write session', async () => {
    const database = await state.test.open({ readOnly: 'This is production.' });
    await expect(database.write(async () => 1)).rejects.toMatchObject({
      code: 'READ_ONLY',
      message: 'This is production.',
    });
  });

  test('a write counts the rows that it matched, and a failed one leaves nothing', async () => {
    const failing = state.database.write(async (session) => {
      await session.run(sql`BEGIN`);
      expect((await session.run(sql`UPDATE digits SET n = n WHERE n < 3`)).affected).toBe(3);
      await session.run(sql`DELETE FROM digits`);
      throw new Error('halfway');
    });
    await expect(failing).rejects.toThrow('halfway');
    expect(await state.test.sql('SELECT COUNT(*) FROM digits')).toEqual([['10']]);
  });

  test('cancelling ends the statement on the server', async () => {
    const controller = new AbortController();
    const outcome = state.database.run(raw(SLOW[engine]), { signal: controller.signal }).catch((error) => error);
    if (engine !== 'sqlite') await patiently(async () => expect(await running()).toHaveLength(1));
    await state.database.ping();
    controller.abort();
    expect(await outcome).toMatchObject({ code: 'CANCELLED' });
    await patiently(async () => expect(await running()).toEqual([]));
    await state.database.ping();
  });

  test('a time limit ends it too', async () => {
    await expect(state.database.run(raw(SLOW[engine]), { timeout: 100 })).rejects.toMatchObject({ code: 'TIMEOUT' });
    await patiently(async () => expect(await running()).toEqual([]));
  });

  test('a stream gives every row in bounded batches, and can be left early', async () => {
    const sizes = [];
    for await (const { rows } of state.database.stream(MANY)) sizes.push(rows.length);
    expect(sizes.reduce((sum, size) => sum + size)).toBe(100_000);
    expect(Math.max(...sizes)).toBeLessThan(10_000);
    for (let round = 0; round < 12; round++) {
      const batches = state.database.stream(MANY);
      expect((await batches.next()).value.fields[0].name).toBe('n');
      await batches.return(undefined);
    }
    await state.database.ping();
  });
});

describeEngines(
  'a server connection',
  (engine) => {
    const state = useDatabase(engine, '');

    test('that is cut gives its cause, and the next statement reconnects', async () => {
      const outcome = state.database.run(raw(SLOW[engine])).catch((error) => error);
      const id = await vi.waitFor(async () => (await state.test.sql(RUNNING[engine]))[0][0], { timeout: 20_000 });
      await state.test.sql(engine === 'mysql' ? `KILL ${id}` : `SELECT pg_terminate_backend(${id})`);
      expect(await outcome).toMatchObject({ code: 'CONNECTION_FAILED' });
      await state.database.ping();
    });

    test('that fails names the cause', async () => {
      const { settings } = state.test;
      expect(await causeOf({ ...settings, database: `${settings.database}_none` })).toBe('unknown-database');
      expect(await causeOf({ ...settings, user: 'rowsmith_nobody', password: 'wrong' })).toBe('denied');
      expect(await causeOf({ ...settings, ssl: { mode: 'prefer' } })).toBeUndefined();
    });
  },
  ['mysql', 'postgres'],
);

test('a wrong SQLite path is reported, and no file is made', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'rowsmith-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  expect(await causeOf({ engine: 'sqlite', file: join(folder, 'none.sqlite') })).toBe('missing-file');
  expect(readdirSync(folder)).toEqual([]);
  writeFileSync(join(folder, 'notes.txt'), 'These are words, and not the pages of a database.'.repeat(9));
  expect(await causeOf({ engine: 'sqlite', file: join(folder, 'notes.txt') })).toBe('not-a-database');
});
