import { messageOf } from '../../base/errors/errors';
import type { ConnectionSettings, ServerSettings } from '../settings/settings';
import { propertyOf } from './driver';

export interface ConnectionProblem {
  cause:
    | 'refused'
    | 'denied'
    | 'unknown-database'
    | 'missing-file'
    | 'not-a-database'
    | 'unknown-host'
    | 'container-host'
    | 'timeout'
    | 'ssl'
    | 'other';
  message: string;
  hint: string;
}

/** The client's own error, under our wrapper and Sequelize's. */
function rootOf(error: unknown): unknown {
  const inner = propertyOf(error, 'parent') ?? propertyOf(error, 'cause');
  return inner ? rootOf(inner) : error;
}

function fileProblem(code: string, message: string, file: string): ConnectionProblem {
  if (code === 'ENOENT') {
    const hint = 'Check the path. In a new Laravel project, `php artisan migrate` creates the file.';
    return { cause: 'missing-file', message: `The SQLite file ${file} does not exist.`, hint };
  }
  if (code === 'SQLITE_NOTADB' || code === 'EISDIR') {
    const hint = 'Check the path. An encrypted database cannot be opened.';
    return { cause: 'not-a-database', message: `${file} is not an SQLite database.`, hint };
  }
  const hint = 'Check that you may read the file and write to its folder.';
  return { cause: 'other', message: `The SQLite file ${file} cannot be opened: ${message}.`, hint };
}

function hostProblem({ host }: ServerSettings): ConnectionProblem {
  if (host.includes('.') && !host.endsWith('.internal')) {
    const hint = 'Check its spelling, and any VPN that it needs.';
    return { cause: 'unknown-host', message: `The host "${host}" was not found.`, hint };
  }
  return {
    cause: 'container-host',
    message: `The host "${host}" was not found. It looks like the name of a container.`,
    hint: 'Such a name works only inside the container network. Use 127.0.0.1 and the port that the container publishes.',
  };
}

function serverProblem(code: string, message: string, settings: ServerSettings): ConnectionProblem {
  const place = settings.socket ?? `${settings.host}:${settings.port}`;
  if (code === 'ENOTFOUND' || code === 'EAI_AGAIN') return hostProblem(settings);
  if (code === 'ECONNREFUSED' || (code === 'ENOENT' && settings.socket)) {
    const hint = 'Start the database server, or check the host and port.';
    return { cause: 'refused', message: `The connection was refused: nothing is listening at ${place}.`, hint };
  }
  if (code === 'ER_BAD_DB_ERROR' || code === '3D000') {
    const hint = 'Check the name, or create the database and run your migrations.';
    return { cause: 'unknown-database', message: `The server has no database named "${settings.database}".`, hint };
  }
  if (/ACCESS_DENIED|^28/.test(code) || /password must be a (?:non-empty )?string/.test(message)) {
    const hint = 'Check the user name and the password, and that the user may use this database.';
    return { cause: 'denied', message: `The server denied access to "${settings.user}": ${message}.`, hint };
  }
  if (/ETIMEDOUT|E(?:HOST|NET)UNREACH/.test(code) || /time(?:d )?out/i.test(message)) {
    const hint = 'Check the host and port, and any firewall or VPN on the way.';
    return { cause: 'timeout', message: `The server at ${place} did not answer in time.`, hint };
  }
  if (code === 'PUBLIC_KEY_RETRIEVAL_NOT_ALLOWED') {
    const hint = 'Use a URL with `?sslmode=require` or stricter. On a network that you trust, `disable` works too.';
    return { cause: 'ssl', message: `The server at ${place} needs an encrypted connection to sign in safely.`, hint };
  }
  if (/SSL|TLS|CERT|secure (?:connection|transport)/i.test(`${code} ${message}`) || code === 'ENOENT') {
    const hint = 'Check the SSL mode and the certificate files.';
    return { cause: 'ssl', message: `An encrypted connection could not be set up: ${message}.`, hint };
  }
  const hint = 'Check that the server is running, and that the settings name the right engine and port.';
  return { cause: 'other', message: `Could not connect to ${place}: ${message}.`, hint };
}

/** Why connecting failed, and what to try. */
export function connectionProblem(error: unknown, settings: ConnectionSettings): ConnectionProblem {
  const root = rootOf(error);
  const code = propertyOf(root, 'code');
  const [name, message] = [typeof code === 'string' ? code : '', messageOf(root).replace(/\.$/, '')];
  return 'file' in settings ? fileProblem(name, message, settings.file) : serverProblem(name, message, settings);
}
