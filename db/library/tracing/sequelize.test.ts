import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { promisify } from 'node:util';
import express from 'express';
import { DataTypes, Sequelize } from 'sequelize';
import { expect, onTestFinished, test } from 'vitest';
import { linkPackages } from '../../../demo/traces/packages';
import { storefrontFiles } from '../../../demo/traces/storefront';
import { MASK } from '../../../server/base/stacks/secrets';
import { describeEngines, useDatabase } from '../../../testing/engines';
import { tracedProject } from '../../../testing/traces';
import { traceRequests, traceSequelize } from '..';

async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

describeEngines(
  'traceSequelize',
  (engine) => {
    const state = useDatabase(engine, 'CREATE TABLE users (id int PRIMARY KEY, name text, password text)');
    function connect() {
      const sequelize = new Sequelize(state.test.url, { logging: false });
      onTestFinished(() => sequelize.close());
      return {
        sequelize,
        User: sequelize.define('user', { name: DataTypes.TEXT, password: DataTypes.TEXT }, { timestamps: false }),
      };
    }

    test('records values, rows, errors and callers, and keeps concurrent requests apart', async () => {
      const rowsmith = await tracedProject();
      const { sequelize, User } = connect();
      // On its first connection, Sequelize may ask for the server's version.
      await sequelize.authenticate();
      const stop = traceSequelize(sequelize, { url: rowsmith.origin, key: rowsmith.key });
      // It does not await, so it is in no async stack.
      function findUser(id) {
        return User.findByPk(id);
      }
      const app = express().use(traceRequests(), express.json());
      app.post('/users/:id', async function addUser(request, response) {
        await User.create({ id: Number(request.params.id), ...request.body });
        await Promise.all([1, 2, 3].map((id) => findUser(id + 10)));
        await sequelize.query('SELECT nothing_here').catch(() => response.status(500));
        response.end();
      });
      const origin = await listen(createServer(app));
      const body = (id) => JSON.stringify({ name: `it's $1 ? ${id}`, password: 'hunter2' });
      await Promise.all(
        [1, 2].map((id) =>
          fetch(`${origin}/users/${id}`, {
            method: 'POST',
            headers: { 'content-type': 'application/json' },
            body: body(id),
          }),
        ),
      );
      await stop();

      const traces = await Promise.all((await rowsmith.list({ text: '/users' })).map(({ id }) => rowsmith.trace(id)));
      expect(traces).toHaveLength(2);
      for (const { spans, ...trace } of traces) {
        const id = spans[0].attributes['url.path'].at(-1);
        const callers = spans.slice(1).map(({ frames }) => frames.find(({ vendor }) => !vendor).call);
        expect(trace).toMatchObject({
          name: 'POST /users/:id',
          source: 'sequelize',
          status: 'error',
          warnings: [{ kind: 'n+1', count: 3 }],
        });
        expect(callers).toEqual(['addUser', 'findUser', 'findUser', 'findUser', 'addUser']);
        expect(spans[1].statement).toMatchObject({
          engine,
          rows: 1,
          sql: expect.stringContaining(`(${id},'it''s $1 ? ${id}','${MASK}')`),
        });
        expect(spans[2].statement.rows).toBe(0);
        expect(spans[5].errors[0]).toMatchObject({
          type: 'SequelizeDatabaseError',
          message: expect.stringContaining('nothing_here'),
        });
      }
    });

    test('neither throws nor waits when Rowsmith never answers, or the settings are nonsense', async () => {
      const { sequelize } = connect();
      const silent = createServer();
      const stop = traceSequelize(sequelize, { url: await listen(silent), key: 'key' });
      const circular = {};
      circular.self = circular;
      await sequelize.query('SELECT 1');
      const [request] = await once(silent, 'request');
      expect(await sequelize.query('SELECT 2 AS n', { plain: true })).toEqual({ n: 2 });
      expect(request.socket.destroyed).toBe(false);
      request.socket.destroy();
      await stop();

      const stopAgain = traceSequelize(sequelize, { url: 'not a URL', key: 'key' });
      await expect(sequelize.query('SELECT nothing_here', { bind: [circular] })).rejects.toThrow();
      await stopAgain();
      await traceSequelize(undefined)();
    });
  },
  ['mysql', 'postgres'],
);

test('the built library loads by import and require, finds Rowsmith, and sends a script’s statements as it ends', async () => {
  const script = `
    import { createRequire } from 'node:module';
    import { traceSequelize } from 'rowsmith';
    import { Sequelize } from 'sequelize';
    import dialectModule from './sqlite.js';
    const required = createRequire(import.meta.url)('rowsmith');
    const sequelize = new Sequelize({ dialect: 'sqlite', dialectModule, storage: '../app.db', logging: false });
    traceSequelize(sequelize);
    await sequelize.query('SELECT name FROM users');
    console.log(Object.keys(required).join(), required.traceSequelize === traceSequelize);`;
  const rowsmith = await tracedProject({ files: { ...storefrontFiles({}), 'storefront/script.mjs': script } });
  await linkPackages(rowsmith.directory);
  const run = () =>
    promisify(execFile)(process.execPath, ['script.mjs'], { cwd: join(rowsmith.directory, 'storefront'), env: {} });
  const names = Object.keys(await import('..')).sort();
  const printed = { stdout: `${names.join()} true\n`, stderr: '' };
  expect(await run()).toEqual(printed);
  const { spans } = await rowsmith.trace();
  expect(spans).toMatchObject([{ service: 'storefront', statement: { sql: 'SELECT name FROM users', rows: 1 } }]);
  expect(spans[0].frames[0]).toMatchObject({ path: 'storefront/script.mjs', line: 9 });

  await rowsmith.close();
  expect(await run()).toEqual(printed);
});
