import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { root } from '../../../scripts/root.js';
import { createDatabase } from '../../../testing/databases';
import { projectFolder } from '../../../testing/project-folder';

/** Runs a script in which `$1` is a disk of 2 MB. Nobody else sees that mount. */
function onSmallDisk(folder, script, ...args) {
  const mounted = `mount -t tmpfs -o size=2m small "$1" && { ${script}\n}`;
  return spawnSync('unshare', ['--map-root-user', '--mount', 'sh', '-c', mounted, 'sh', folder, ...args], {
    encoding: 'utf8',
  });
}

const canMount = onSmallDisk(root, 'true').status === 0;

test.skipIf(!canMount)('a command that needs a full disk says so, and changes nothing', async () => {
  const database = await createDatabase(
    'sqlite',
    `CREATE TABLE t (id INTEGER PRIMARY KEY, n TEXT); INSERT INTO t VALUES (1, 'a')`,
  );
  onTestFinished(() => database.drop());
  const script = `cd "$1" && echo A=1 > .env
    node=$2 cli=$3 url=$4
    run() { "$node" "$cli" --url "$url" --json "$@"; }
    run update t --where '{"id": 1}' --set '{"n": "b"}' --apply > /dev/null
    cat /dev/zero > filler
    run update t --where '{"id": 1}' --set '{"n": "c"}' --apply
    run undo --apply
    run history
    run env set A 2
    run make action tidy
    cat .env; find . -name 'tidy*'`;
  const { stdout } = onSmallDisk(projectFolder({}), script, process.execPath, join(root, 'dist/cli.js'), database.url);
  expect(stdout.trim().split('\n')).toEqual([...Array(5).fill(expect.stringContaining('The disk is full.')), 'A=1']);
  expect(await database.sql('SELECT n FROM t')).toEqual([['b']]);
});
