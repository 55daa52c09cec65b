import { once } from 'node:events';
import { readdirSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { projectFolder, sqliteFile } from '../../testing/project-folder';
import { Project } from './project';

const APP = {
  '.env': 'DATABASE_URL=sqlite:app.db',
  'app.db': sqliteFile('CREATE TABLE posts (id INTEGER PRIMARY KEY)'),
};

function open(files, options = {}) {
  const project = new Project({ directory: projectFolder(files), variables: {}, ...options });
  const connection = project.defaultConnection;
  onTestFinished(() => project.close());
  return { project, connection, write: (name, content) => writeFileSync(join(project.directory, name), content) };
}

const modelsOf = async (connection) => (await connection.catalog()).models.map(({ name }) => name);

/** Stands between us and a database server, so that the server can seem to stop and start. */
async function relayTo(address) {
  const url = new URL(address);
  const target = { host: url.hostname, port: Number(url.port) || (url.protocol.startsWith('postgres') ? 5432 : 3306) };
  const sockets = new Set();
  const server = createServer((client) => {
    const upstream = connect(target);
    for (const socket of [client, upstream]) sockets.add(socket.on('error', () => {}));
    client.pipe(upstream).pipe(client);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  url.host = `127.0.0.1:${port}`;
  const stop = () => {
    for (const socket of sockets) socket.destroy();
    return new Promise((resolve) => server.close(resolve));
  };
  onTestFinished(stop);
  return { url: url.href, stop, start: () => once(server.listen(port, '127.0.0.1'), 'listening') };
}

describe.each([
  ['mysql', 'TEST_MYSQL_URL'],
  ['postgres', 'TEST_POSTGRES_URL'],
])('a server (%s)', (_engine, variable) => {
  test.skipIf(!process.env[variable])(
    'the status follows a server that starts late, stops and comes back',
    async () => {
      const relay = await relayTo(process.env[variable]);
      const { connection } = open({ '.env': `DATABASE_URL=${relay.url}` });
      const state = async () => (await connection.status()).connection;
      for (let round = 0; round < 2; round++) {
        await relay.stop();
        await expect.poll(state, { timeout: 10_000 }).toMatchObject({ state: 'failed', cause: 'refused' });
        await relay.start();
        // Polled, as the page does: the pool hands out the refusals of attempts that began before the start.
        await expect
          .poll(state, { timeout: 10_000 })
          .toMatchObject({ state: 'connected', source: 'DATABASE_URL in .env' });
      }
    },
  );
});

test('a failing project reads its env files again, and never creates a SQLite file', async () => {
  const { project, connection, write } = open({ 'app.db': APP['app.db'] });
  expect((await connection.status()).connection).toMatchObject({ cause: 'not-configured', address: null });
  await expect(connection.database()).rejects.toMatchObject({ code: 'CONNECTION_FAILED' });
  write('.env', 'DATABASE_URL=sqlite:typo.db');
  expect((await connection.status()).connection.cause).toBe('missing-file');
  expect(readdirSync(project.directory)).not.toContain('typo.db');
  write('.env', APP['.env']);
  expect((await connection.status()).connection).toMatchObject({
    state: 'connected',
    engine: 'sqlite',
    product: 'SQLite',
  });
});

test('a working production connection stays read-only when the env file changes', async () => {
  const { connection, write } = open({ ...APP, '.env': `${APP['.env']}\nAPP_ENV=production` });
  const [database, same] = await Promise.all([connection.database(), connection.database()]);
  expect(same).toBe(database);
  write('.env', 'DATABASE_URL=sqlite:other.db\nAPP_ENV=local');
  expect(await connection.status()).toMatchObject({ environment: 'production', connection: { state: 'connected' } });
  expect(await connection.database()).toBe(database);
  expect(database.readOnly).toMatch(/production/);
});

test('connect moves to another database, and keeps the old one when that fails', async () => {
  const { connection } = open({ ...APP, 'other.db': sqliteFile('CREATE TABLE tags (id INTEGER PRIMARY KEY)') });
  expect(await modelsOf(connection)).toEqual(['posts']);
  await expect(connection.connect('sqlite:none.db')).rejects.toThrow(/does not exist/);
  await expect(connection.connect('nonsense')).rejects.toThrow(/must start with/);
  expect(await modelsOf(connection)).toEqual(['posts']);
  expect((await connection.connect('sqlite:other.db')).connection.source).toBe('the URL entered in the dashboard');
  expect(await modelsOf(connection)).toEqual(['tags']);
});

test('rowsmith.json is reloaded, and a broken one is a warning that keeps the last good settings', async () => {
  const { connection, write } = open({ ...APP, '.env': `${APP['.env']}\nAPP_TIMEZONE=Asia/Tokyo` });
  expect((await connection.database()).timezone).toBe('Asia/Tokyo');
  write('rowsmith.json', '\ufeff{"version": 1, "timezone": "Europe/Oslo"}');
  expect((await connection.database()).timezone).toBe('Europe/Oslo');
  write('rowsmith.json', '{"version": 1,');
  expect((await connection.status()).warnings).toEqual([expect.stringContaining('rowsmith.json')]);
  expect((await connection.database()).timezone).toBe('Europe/Oslo');
  write('rowsmith.json', '{}');
  expect((await connection.status()).warnings).toEqual([]);
});

test('new settings are tested apart, and taken up only by reconnect', async () => {
  const { connection, write } = open({ ...APP, 'other.db': sqliteFile('CREATE TABLE tags (id INTEGER PRIMARY KEY)') });
  await connection.status();
  expect(connection.newSettings()).toBeNull();
  write('.env', 'DATABASE_URL=sqlite:typo.db');
  expect(connection.newSettings().address).toMatch(/typo\.db$/);
  expect(await connection.testSettings()).toMatchObject({ state: 'failed', cause: 'missing-file' });
  await expect(connection.reconnect()).rejects.toThrow(/does not exist/);
  write('.env', 'DATABASE_URL=sqlite:other.db\nAPP_ENV=production');
  expect(await connection.testSettings()).toMatchObject({ state: 'connected' });
  expect(await modelsOf(connection)).toEqual(['posts']);
  expect((await connection.reconnect()).readOnly).toMatch(/production/);
  expect(await modelsOf(connection)).toEqual(['tags']);
  expect(connection.newSettings()).toBeNull();

  write('.env', `${APP['.env']}\nAPP_ENV=local`);
  await connection.reconnect();
  expect((await connection.database()).readOnly).toMatch(/production/);
});

test("the status gives the catalog's warnings without waiting for them", async () => {
  const { connection, write } = open({ ...APP, 'rowsmith.json': '{"version": 1, "models": {"psots": {}}}' });
  expect((await connection.status()).warnings).toEqual([]);
  await modelsOf(connection);
  expect((await connection.status()).warnings).toEqual([expect.stringContaining('psots')]);
  write('rowsmith.json', '{"version": 1}');
  expect((await connection.status()).warnings).toEqual([]);
});
