import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { projectFolder, sqliteFile } from '../../../testing/project-folder';
import { startServer } from '../../doors/http/server';
import { Project } from '../../project/project';
import { jobsOf } from '../../services/jobs/jobs';

const SCRIPT = `
CREATE TABLE tags (id INTEGER PRIMARY KEY); INSERT INTO tags VALUES (1), (2);
CREATE VIEW endless AS WITH RECURSIVE n(id) AS (SELECT 1 UNION ALL SELECT id + 1 FROM n)
  SELECT id, printf('%.2000c', 'x') AS body FROM n;
CREATE VIEW failing AS SELECT body, abs(-9223372036854775807 - (id = 3000)) AS size FROM endless;`;

async function offer(input) {
  const directory = projectFolder({ '.env': 'DATABASE_URL=sqlite:app.db', 'app.db': sqliteFile(SCRIPT) });
  const project = new Project({ directory, variables: {} });
  const connection = project.defaultConnection;
  const server = await startServer({ project, uiDirectory: directory, port: 0, token: 't' });
  onTestFinished(() => server.close().then(() => project.close()));
  const headers = { authorization: 'Bearer t', 'content-type': 'application/json' };
  const send = (path, options) => fetch(new URL(path, server.url), { headers, ...options });
  const body = JSON.stringify({ conditions: '{}', format: 'csv', name: 'rows', ...input });
  const { jobId, url } = (await (await send('/api/trpc/queries.export', { method: 'POST', body })).json()).result.data;
  const jobs = jobsOf(connection);
  return {
    get: (options) => send(url, options),
    job: (wait = 10_000) => jobs.watch(jobId, wait),
    cancel: () => jobs.cancel(jobId),
  };
}

test('a download takes parameters, has a safe name, is private and is given once', async () => {
  const input = {
    model: 'tags',
    conditions: '{"id": {"$param": "id"}}',
    params: { id: '2' },
    name: '../größe "a"\r\n',
  };
  const { get, job } = await offer(input);
  expect((await get({ headers: {} })).status).toBe(401);
  const response = await get();
  expect(response.headers.get('content-disposition')).toBe("attachment; filename*=UTF-8''_gr%C3%B6%C3%9Fe%20_a_.csv");
  expect(await response.text()).toBe('id\n2\n');
  expect(await job()).toMatchObject({ status: 'done', result: { rows: 1 } });
  expect((await get()).status).toBe(404);
});

test('rows are read no faster than they are taken, and not at all once the download is dropped', async () => {
  const { get, job } = await offer({ model: 'endless' });
  const response = await get();
  const read = async () => (await job(0)).progress.done;
  const standsStill = async () => (await read()) === (await sleep(300).then(read));
  await expect.poll(standsStill, { timeout: 10_000 }).toBe(true);
  expect(await read()).toBeLessThan(50_000);
  await response.body.cancel();
  expect((await job()).status).toBe('cancelled');
});

test('a failed or cancelled export breaks the download', async () => {
  const failing = await offer({ model: 'failing' });
  await expect((await failing.get()).text()).rejects.toThrow('terminated');
  expect((await failing.job()).error.message).toMatch(/overflow/);

  const endless = await offer({ model: 'endless' });
  const response = await endless.get();
  expect((await endless.cancel()).status).toBe('cancelled');
  await expect(response.text()).rejects.toThrow('terminated');
});
