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
  onTestFinished(() => project.close());
  return { project, write: (name, content) => writeFileSync(join(project.directory, name), content) };
}

const modelsOf = async (project) => (await (await project.database()).catalog()).models.map(({ name }) => name);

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
      const { project } = open({ '.env': `DATABASE_URL=${relay.url}` });
      const connection = async () => (await project.status()).connection;
      for (let round = 0; round < 2; round++) {
        await relay.stop();
        await expect.poll(connection, { timeout: 10_000 }).toMatchObject({ state: 'failed', cause: 'refused' });
        await relay.start();
        // Polled, as the page does: the pool hands out the refusals of attempts that began before the start.
        await expect
          .poll(connection, { timeout: 10_000 })
          .toMatchObject({ state: 'connected', source: 'DATABASE_URL in .env' });
      }
    },
  );
});

test('a failing project reads its env files again, and never creates a SQLite file', async () => {
  const { project, write } = open({ 'app.db': APP['app.db'] });
  expect((await project.status()).connection).toMatchObject({ cause: 'not-configured', address: null });
  await expect(project.database()).rejects.toMatchObject({ code: 'CONNECTION_FAILED' });
  write('.env', 'DATABASE_URL=sqlite:typo.db');
  expect((await project.status()).connection.cause).toBe('missing-file');
  expect(readdirSync(project.directory)).not.toContain('typo.db');
  write('.env', APP['.env']);
  expect((await project.status()).connection).toMatchObject({
    state: 'connected',
    engine: 'sqlite',
    product: 'SQLite',
  });
});

test('a working production connection stays read-only when the env file changes', async () => {
  const { project, write } = open({ ...APP, '.env': `${APP['.env']}\nAPP_ENV=production` });
  const [database, same] = await Promise.all([project.database(), project.database()]);
  expect(same).toBe(database);
  write('.env', 'DATABASE_URL=sqlite:other.db\nAPP_ENV=local');
  expect(await project.status()).toMatchObject({ environment: 'production', connection: { state: 'connected' } });
  expect(await project.database()).toBe(database);
  expect(database.readOnly).toMatch(/production/);
});

test('connect moves to another database, and keeps the old one when that fails', async () => {
  const { project } = open({ ...APP, 'other.db': sqliteFile('CREATE TABLE tags (id INTEGER PRIMARY KEY)') });
  expect(await modelsOf(project)).toEqual(['posts']);
  await expect(project.connect('sqlite:none.db')).rejects.toThrow(/does not exist/);
  await expect(project.connect('nonsense')).rejects.toThrow(/must start with/);
  expect(await modelsOf(project)).toEqual(['posts']);
  expect((await project.connect('sqlite:other.db')).connection.source).toBe('the URL entered in the dashboard');
  expect(await modelsOf(project)).toEqual(['tags']);
});

test('rowsmith.json is reloaded, and a broken one is a warning that keeps the last good settings', async () => {
  const { project, write } = open({ ...APP, '.env': `${APP['.env']}\nAPP_TIMEZONE=Asia/Tokyo` });
  expect((await project.database()).timezone).toBe('Asia/Tokyo');
  write('rowsmith.json', '\ufeff{"version": 1, "timezone": "Europe/Oslo"}');
  expect((await project.database()).timezone).toBe('Europe/Oslo');
  write('rowsmith.json', '{"version": 1,');
  expect((await project.status()).warnings).toEqual([expect.stringContaining('rowsmith.json')]);
  expect((await project.database()).timezone).toBe('Europe/Oslo');
  write('rowsmith.json', '{}');
  expect((await project.status()).warnings).toEqual([]);
});

test('new settings are tested apart, and taken up only by reconnect', async () => {
  const { project, write } = open({ ...APP, 'other.db': sqliteFile('CREATE TABLE tags (id INTEGER PRIMARY KEY)') });
  await project.status();
  expect(project.newSettings()).toBeNull();
  write('.env', 'DATABASE_URL=sqlite:typo.db');
  expect(project.newSettings().address).toMatch(/typo\.db$/);
  expect(await project.testSettings()).toMatchObject({ state: 'failed', cause: 'missing-file' });
  await expect(project.reconnect()).rejects.toThrow(/does not exist/);
  write('.env', 'DATABASE_URL=sqlite:other.db\nAPP_ENV=production');
  expect(await project.testSettings()).toMatchObject({ state: 'connected' });
  expect(await modelsOf(project)).toEqual(['posts']);
  expect((await project.reconnect()).readOnly).toMatch(/production/);
  expect(await modelsOf(project)).toEqual(['tags']);
  expect(project.newSettings()).toBeNull();

  write('.env', `${APP['.env']}\nAPP_ENV=local`);
  await project.reconnect();
  expect((await project.database()).readOnly).toMatch(/production/);
});

test("the status gives the catalog's warnings without waiting for them", async () => {
  const { project, write } = open({ ...APP, 'rowsmith.json': '{"version": 1, "models": {"psots": {}}}' });
  expect((await project.status()).warnings).toEqual([]);
  await modelsOf(project);
  expect((await project.status()).warnings).toEqual([expect.stringContaining('psots')]);
  write('rowsmith.json', '{"version": 1}');
  expect((await project.status()).warnings).toEqual([]);
});
