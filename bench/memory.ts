import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { EXPORT_FORMATS } from '../db/read/export/formats';
import { compared, limited, type Figure } from './support/figures';
import { SCRATCH, type Fixture } from './support/fixture';
import { copyPosts, writePostsFile } from './support/posts-file';
import { applyCommand, inScratchFolder, runCommand, TOKEN, withDashboard } from './support/processes';

const MOST_MB = 300;
const WITH_TRASHED = '{"__trashed": "with"}';

type Usage = Awaited<ReturnType<typeof runCommand>>;

/** Every kind of long work once, on a table of `rows` posts. */
function workOn(fixture: Fixture, rows: number): Promise<Map<string, Usage>> {
  return inScratchFolder(async (project) => {
    const usages = new Map<string, Usage>();
    const url = fixture.scratchUrl;
    const apply = async (title: string, args: string[], inserted = 0) =>
      usages.set(title, await applyCommand(url, project, args, inserted, rows - inserted));
    const checksum = () =>
      fixture.sql(`SELECT SUM(CRC32(CONCAT_WS(id, comment_count, updated_at))) FROM ${SCRATCH}.posts`);

    await copyPosts(fixture, rows);
    for (const format of EXPORT_FORMATS)
      usages.set(
        `Export as ${format}`,
        await runCommand(url, project, 'query', 'posts', WITH_TRASHED, '--format', format),
      );

    const before = await checksum();
    await apply('Update', ['update', 'posts', '--all', '--where', WITH_TRASHED, '--set', '{"comment_count": 0}']);
    await apply('Undo', ['undo']);
    if ((await checksum()) !== before) throw new Error('The undo did not put every row back.');

    await fixture.sql(`CREATE TABLE ${SCRATCH}.comments (PRIMARY KEY (id), KEY (post_id))
      SELECT id, id AS post_id FROM posts WHERE id <= ${rows}`);
    const caches = { comment_count: { count: 'comments' } };
    writeFileSync(join(project, 'rowsmith.json'), JSON.stringify({ models: { posts: { caches } } }));
    await apply('Rebuild a cache', ['caches', 'rebuild', 'posts.comment_count']);
    writeFileSync(join(project, 'rowsmith.json'), '{}');

    await copyPosts(fixture, rows / 2);
    writePostsFile(join(project, 'posts.csv'), rows);
    await apply('Import', ['upsert', 'posts', join(project, 'posts.csv')], rows / 2);
    return usages;
  });
}

/** The server once it has shown some rows, and while it sends a million. */
function server({ url }: Fixture): Promise<Figure[]> {
  return withDashboard(url, async (dashboard) => {
    for (const model of ['users', 'posts', 'comments'])
      await dashboard.post('/api/trpc/rows.page', JSON.stringify({ model, conditions: '{}', size: 100 }));
    await sleep(2000);
    const idle = limited('Memory, idle', dashboard.memory('VmRSS'), 'MB', 150);

    const request = { model: 'posts', conditions: WITH_TRASHED, format: 'csv', name: 'posts' };
    const offer = await dashboard.post('/api/trpc/queries.export', JSON.stringify(request));
    const path = (JSON.parse(offer) as { result: { data: { url: string } } }).result.data.url;
    const download = await fetch(dashboard.origin + path, { headers: { Authorization: `Bearer ${TOKEN}` } });
    if (!download.ok) throw new Error(await download.text());
    await download.body?.pipeTo(new WritableStream());
    return [idle, limited('Download 1M rows as csv: peak memory', dashboard.memory('VmHWM'), 'MB', MOST_MB)];
  });
}

/** Peak memory at a million rows, and how time and memory grow from a tenth of that. Each is run once. */
export async function memory(fixture: Fixture): Promise<Figure[]> {
  const figures = await server(fixture);
  const [small, large] = [await workOn(fixture, 100_000), await workOn(fixture, 1_000_000)];
  for (const [title, { megabytes, milliseconds }] of large) {
    const tenth = small.get(title) as Usage;
    figures.push(compared(`${title}, 1M rows: time`, [milliseconds, tenth.milliseconds], '100,000 rows', 12), {
      ...limited(`${title}, 1M rows: peak memory`, megabytes, 'MB', MOST_MB),
      baseline: `${tenth.megabytes.toFixed(0)} MB, 100,000 rows`,
      ratio: (megabytes / tenth.megabytes).toFixed(2),
    });
  }
  return figures;
}
