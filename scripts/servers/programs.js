import { execFile } from 'node:child_process';
import { chmodSync, existsSync, lstatSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';
import { findOnPath } from '../find-on-path.js';

/** The servers that can be started. Those with a `conda` package come from conda-forge, the others from the system. */
export const SERVERS = {
  mariadb: { engine: 'mysql', product: 'MariaDB', program: 'mariadbd' },
  postgres: { engine: 'postgres', product: 'PostgreSQL', program: 'postgres' },
  'mysql-8.4': { engine: 'mysql', product: 'MySQL', major: 8, program: 'mysqld', conda: 'mysql-server=8.4' },
  'mysql-9': { engine: 'mysql', product: 'MySQL', major: 9, program: 'mysqld', conda: 'mysql-server=9' },
  'postgres-18': { engine: 'postgres', product: 'PostgreSQL', major: 18, program: 'postgres', conda: 'postgresql=18' },
};

/** The variable that points the tests at each engine's server. */
export const URL_VARIABLES = { mysql: 'TEST_MYSQL_URL', postgres: 'TEST_POSTGRES_URL' };

const DEBIAN_POSTGRES = '/usr/lib/postgresql';
/** Not in the checkout, which the account that runs PostgreSQL in place of root may be unable to read. */
const INSTALLS = path.join(tmpdir(), `rowsmith-servers-${userInfo().uid}`);
/** Anyone can make a folder of that name, and put programs in it. */
const ownsInstalls = () => lstatSync(INSTALLS, { throwIfNoEntry: false })?.uid === userInfo().uid;
const markerOf = (name) => path.join(INSTALLS, name, 'installed');

/** The path of one of a server's programs, if it is installed. */
export function programOf(name, program = SERVERS[name].program) {
  if (SERVERS[name].conda)
    return ownsInstalls() && existsSync(markerOf(name)) ? path.join(INSTALLS, name, 'bin', program) : undefined;
  const versions = existsSync(DEBIAN_POSTGRES) ? readdirSync(DEBIAN_POSTGRES).sort((a, b) => b - a) : [];
  const folders = ['/usr/sbin', ...versions.map((version) => path.join(DEBIAN_POSTGRES, version, 'bin'))];
  return findOnPath(program) ?? folders.map((folder) => path.join(folder, program)).find(existsSync);
}

/** Installs a server from conda-forge unless that has been done. Fails if one of the system's is missing. */
export async function install(name) {
  if (programOf(name)) return;
  const { conda, product, program } = SERVERS[name];
  if (!conda) throw new Error(`${product} is not installed: ${program} was not found.`);
  const micromamba = findOnPath('micromamba');
  if (!micromamba) throw new Error(`${name} comes from conda-forge, which needs micromamba on PATH.`);
  mkdirSync(INSTALLS, { recursive: true });
  if (!ownsInstalls()) throw new Error(`${name} cannot be installed: ${INSTALLS} belongs to another account.`);
  chmodSync(INSTALLS, 0o755);

  console.error(`Installing ${conda} from conda-forge.`);
  const prefix = path.join(INSTALLS, name);
  rmSync(prefix, { recursive: true, force: true });
  const channel = ['--override-channels', '--channel', 'conda-forge'];
  await promisify(execFile)(micromamba, ['create', '--yes', '--quiet', '--prefix', prefix, ...channel, conda]);
  writeFileSync(markerOf(name), '');
}
