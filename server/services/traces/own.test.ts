import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { otlpPayload, traceIdOf } from '../../../bench/otlp-payload';
import { bind, bindParameter, sql } from '../../../db/base/sql/fragment';
import { tracedFolder, tracedProject } from '../../../testing/traces';
import { BYTES_PER_SOURCE, OWN_CHARACTERS, SPANS_PER_TRACE, TRACES_PER_SOURCE } from '../../base/stacks/limits';
import { MASK } from '../../base/stacks/secrets';
import { jobsOf } from '../jobs/jobs';
import { traceOperation } from './own';

const COMMAND = join(import.meta.dirname, '../../../dist/cli.js');

test('a call that runs a statement or fails has a trace, without its input; polling has none', async () => {
  const { call, trace, list } = await tracedProject();
  const read = await call('models.list');
  expect(await trace(read.traceId)).toMatchObject({ name: 'models.list', source: 'rowsmith', status: 'ok' });
  const failed = await call('project.connect', { url: 'nonsense://root:hunter2@db' });
  const failure = await trace(failed.traceId);
  expect(failure.spans).toMatchObject([{ name: 'project.connect', errors: [{ message: failed.error.message }] }]);
  expect(JSON.stringify(failure)).not.toContain('hunter2');

  for (const name of ['models.list', 'project.status', 'jobs.running', 'traces.list'])
    expect((await call(name)).traceId).toBeNull();
  expect(await list()).toHaveLength(2);
});

test('statements keep their values, rows and errors, but no secret', async () => {
  const { project, connection, trace } = await tracedProject();
  const database = await connection.database();
  const work = traceOperation(project, 'work', async () => {
    await database.run(
      sql`SELECT ${bind('a ? $1')}, ${bind(9007199254740993n)}, ${bindParameter({ value: 'hunter2', secret: true })}`,
    );
    await database.run(sql`SELECT nothing_here`);
  });
  await expect(work).rejects.toThrow('nothing_here');
  expect((await trace()).spans).toMatchObject([
    { name: 'work', status: 'error' },
    { statement: { sql: `SELECT 'a ? $1', 9007199254740993, '${MASK}'`, rows: 1 }, status: 'ok' },
    { statement: { sql: 'SELECT nothing_here' }, errors: [{ type: 'DATABASE_ERROR' }] },
  ]);
});

test('of a job with many huge statements, the start is kept and the rest counted', async () => {
  const { connection, trace } = await tracedProject();
  const database = await connection.database();
  const { jobId } = jobsOf(connection).start('test', 'Import', async () => {
    for (let batch = 0; batch < 100; batch++) await database.run(sql`SELECT length(${bind('x'.repeat(100_000))})`);
  });
  const stored = await trace((await jobsOf(connection).watch(jobId, 60_000)).traceId);
  expect(stored.statementCount + stored.omittedCount).toBe(100);
  expect(stored.spans[1].statement.cut).toBe(true);
  expect(JSON.stringify(stored).length).toBeLessThan(OWN_CHARACTERS * 1.2);
});

test('where the project folder cannot hold the store, traces are kept in memory', async () => {
  const { call, send } = await tracedProject({ files: { '.rowsmith': 'a file, where a folder should be' } });
  expect((await call('models.list')).data).toHaveLength(4);
  expect((await send(otlpPayload([{ id: 1 }]))).status).toBe(200);
  const { traces, problems } = (await call('traces.list')).data;
  expect([traces.length, problems]).toEqual([2, [expect.stringContaining('only until Rowsmith stops')]]);
});

test('the store is capped by count and by size, for each source apart', async () => {
  const { call, send, list } = await tracedProject();
  await call('models.list');
  await send(
    otlpPayload(Array.from({ length: TRACES_PER_SOURCE + 5 }, (_, index) => ({ trace: index + 1, id: 1, at: index }))),
  );
  const kept = await list({ source: 'otel' });
  expect([kept.length, kept.at(-1).id]).toEqual([TRACES_PER_SOURCE, traceIdOf(6)]);

  const attributes = Object.fromEntries(Array.from({ length: 50 }, (_, index) => [`a${index}`, 'x'.repeat(4000)]));
  for (let batch = 0; batch < 4; batch++) {
    await send(
      otlpPayload(Array.from({ length: 50 }, (_, index) => ({ trace: 5000 + batch * 50 + index, id: 1, attributes }))),
    );
  }
  expect((await list({ source: 'otel' })).length).toBeCloseTo(BYTES_PER_SOURCE / 200_000, -1);
  expect(await list({ source: 'rowsmith' })).toHaveLength(1);
});

test('a full trace counts further spans, but still takes its root', async () => {
  const { send, list } = await tracedProject();
  const children = Array.from({ length: SPANS_PER_TRACE + 3 }, (_, index) => ({ id: index + 2, parent: 1 }));
  await send(otlpPayload([...children, { id: 1, name: 'root' }]));
  expect(await list()).toMatchObject([{ name: 'root', spanCount: SPANS_PER_TRACE + 1, omittedCount: 3 }]);
});

test('commands are traced once there is a store, and a read makes none', async () => {
  const directory = tracedFolder({ 'storage/logs/laravel.log': '[2026-01-01 10:00:00] local.ERROR: Boom  \n' });
  const run = (...args) =>
    JSON.parse(
      execFileSync(process.execPath, [COMMAND, ...args, '--json'], { cwd: directory, env: {}, stdio: 'pipe' }),
    );
  run('query', 'users');
  const [logged] = run('traces');
  expect(run('traces', logged.id)).toMatchObject({ name: 'Boom', warnings: [], spans: [{ status: 'error' }] });
  expect(existsSync(join(directory, '.rowsmith'))).toBe(false);

  run('update', 'users', '--where', '{"id": 1}', '--set', '{"password": "new-secret"}', '--apply');
  run('query', 'users', '{"name": "Ada"}');
  const [read, update] = run('traces')
    .slice(0, 2)
    .map(({ id }) => run('traces', id));
  expect([read.name, read.spans.at(-1).statement.sql]).toEqual(['rowsmith query', expect.stringContaining("'Ada'")]);
  expect(JSON.stringify(update)).toContain(MASK);
  expect(JSON.stringify(update)).not.toMatch(/new-secret|hunter2/);
  expect(() => run('traces', 'nothing')).toThrow(expect.objectContaining({ status: 1 }));
});
