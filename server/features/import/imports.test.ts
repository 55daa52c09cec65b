import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { workbench } from '../../../testing/changes';
import { jobsOf } from '../../services/jobs/jobs';
import { startPreview } from './imports';
import { uploadsOf } from './uploads';

test('a preview keeps every warning but those that list its rejected rows', async () => {
  const { project, connection } = await workbench(
    'sqlite',
    'CREATE TABLE teas (id INTEGER PRIMARY KEY, name TEXT, price INTEGER)',
  );
  const file = Buffer.from('name,price\nGreen,2\nBlack,much\nTotal,2\n');
  const { id: upload } = await uploadsOf(project).receive('teas.csv', Readable.from([file]));
  const { jobId } = startPreview(connection, { upload, model: 'teas', read: {}, options: { mode: 'insert' } });
  expect((await jobsOf(connection).watch(jobId, 60_000)).result).toMatchObject({
    counts: { new: 2, rejected: 1 },
    warnings: [expect.stringContaining('Line 4 looks like a row of totals')],
  });
});
