import { limited, type Figure } from './support/figures';
import { SCRATCH, type Fixture } from './support/fixture';
import { applyCommand, inScratchFolder, runCommand } from './support/processes';

const MOST_MB = 300;

const TABLES = [
  { title: '1,500 rows of 200 kB', rows: 1500, type: 'LONGTEXT', bytes: 200_000 },
  { title: '20 texts of 16 MB', rows: 20, type: 'LONGTEXT', bytes: 16_000_000 },
  { title: '20 binary values of 16 MB', rows: 20, type: 'LONGBLOB', bytes: 16_000_000 },
];

/** The most memory that any step takes, of an update, a delete, their undos and an export. */
export async function wideRows(fixture: Fixture): Promise<Figure[]> {
  const figures: Figure[] = [];
  const url = fixture.scratchUrl;
  for (const { title, rows, type, bytes } of TABLES) {
    await fixture.resetScratch(`CREATE TABLE ${SCRATCH}.documents (id INT PRIMARY KEY, views INT, body ${type});
      INSERT INTO ${SCRATCH}.documents SELECT id, 0, REPEAT(MD5(id), ${bytes / 32}) FROM users WHERE id <= ${rows}`);
    const checksum = () => fixture.sql(`SELECT SUM(CRC32(body) + views) FROM ${SCRATCH}.documents`);
    const before = await checksum();
    const all = ['documents', '--all', '--where', '{}'];
    await inScratchFolder(async (project) => {
      const writes = [
        await applyCommand(url, project, ['update', ...all, '--set', '{"views": 1}'], 0, rows),
        await applyCommand(url, project, ['undo'], 0, rows),
        await applyCommand(url, project, ['delete', ...all], 0, 0),
        await applyCommand(url, project, ['undo'], rows, 0),
      ];
      if ((await checksum()) !== before) throw new Error('The undos did not put every row back.');
      const exported = await runCommand(url, project, 'query', 'documents', '--format', 'csv');
      const most = Math.max(...writes.map(({ megabytes }) => megabytes));
      figures.push(
        limited(`Write and undo ${title}: peak memory`, most, 'MB', MOST_MB),
        limited(`Export ${title}: peak memory`, exported.megabytes, 'MB', MOST_MB),
      );
    });
  }
  return figures;
}
