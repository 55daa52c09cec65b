import { spawn } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { once } from 'node:events';
import { join } from 'node:path';
import { freePort } from '../../scripts/free-port.js';
import { inScratchFolder, stop, whenReady } from './processes';

const ADMINER = process.env.BENCH_ADMINER ?? '/usr/share/adminer/adminer.php';

/** Adminer signs in by itself, as Rowsmith does, and does not ask its home for a newer version. */
const ENTRY = `<?php
function adminer_object() {
  return new class extends Adminer {
    function credentials() { return json_decode(getenv('CREDENTIALS')); }
    function login($login, $password) { return true; }
    function csp() { return [['default-src' => "'self' 'unsafe-inline' data:"]]; }
  };
}
session_name('adminer_sid');
session_start();
$_SESSION['pwds']['server'][''][''] = '';
$_SESSION['token'] = 1;
$_COOKIE['adminer_version'] = '0';
session_write_close();
include getenv('ADMINER');
`;

/** Starts Adminer under PHP's own server, for the length of `work`, and gives the address of the database's page. */
export function withAdminer<T>(url: string, work: (address: string) => Promise<T>): Promise<T> {
  if (!existsSync(ADMINER))
    throw new Error('Install adminer, php-cli and php-mysql, or set BENCH_ADMINER to its file.');
  const { host, username, password, pathname } = new URL(url);
  return inScratchFolder(async (folder) => {
    writeFileSync(join(folder, 'index.php'), ENTRY);
    const port = await freePort();
    const settings = ['upload_max_filesize=64M', 'post_max_size=64M', 'memory_limit=1G', `session.save_path=${folder}`];
    const CREDENTIALS = JSON.stringify([host, ...[username, password].map(decodeURIComponent)]);
    const php = spawn('php', [...settings.flatMap((one) => ['-d', one]), '-S', `127.0.0.1:${port}`, '-t', folder], {
      env: { ...process.env, ADMINER, CREDENTIALS },
      stdio: 'ignore',
    });
    try {
      await whenReady(php, async () => {
        const socket = connect(port, '127.0.0.1');
        await once(socket, 'connect');
        socket.destroy();
      });
      return await work(`http://127.0.0.1:${port}/?username=&db=${pathname.slice(1)}`);
    } finally {
      await stop(php);
    }
  });
}
