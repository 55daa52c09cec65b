import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import path from 'node:path';

// How each product is set up and run. `data` is for its files, and `scratch` for its socket and the like.
// `fast` settings survive a crash of the server, but not one of the machine.

/** MySQL's own default mode refuses the zero dates in the fixtures. */
const MYSQL_MODE = '--sql-mode=ONLY_FULL_GROUP_BY,STRICT_TRANS_TABLES';

function mysqlFamily({ data, scratch, port }, storage, running) {
  // Two servers that are set up at once would collide in a shared tmpdir.
  const files = ['--no-defaults', `--user=${userInfo().username}`, `--datadir=${data}`, `--tmpdir=${scratch}`];
  const network = ['--bind-address=127.0.0.1', `--port=${port}`, `--socket=${path.join(scratch, 'socket')}`];
  const firstStatements = path.join(scratch, 'start.sql');
  writeFileSync(firstStatements, 'CREATE DATABASE IF NOT EXISTS test;\n');
  return {
    shared: [...files, ...storage],
    options: [...files, ...storage, ...network, `--init-file=${firstStatements}`, ...running],
    url: `mysql://root@127.0.0.1:${port}/test`,
    ready: 'ready for connections',
    signals: { stop: 'SIGTERM', crash: 'SIGKILL' },
  };
}

const FAST_INNODB = ['--innodb-flush-log-at-trx-commit=2', '--innodb-doublewrite=0'];

function mariadb(place) {
  const storage = place.fast ? [...FAST_INNODB, '--innodb-log-file-size=32M'] : [];
  const { shared, ...recipe } = mysqlFamily(place, storage, ['--character-set-server=utf8mb4']);
  const accounts = ['--auth-root-authentication-method=normal', '--skip-test-db'];
  return { ...recipe, setUp: ['mariadb-install-db', ...shared, ...accounts] };
}

function mysql(place) {
  // With spinning, the threads that write the log keep a core busy.
  const storage = place.fast ? [...FAST_INNODB, '--skip-log-bin', '--innodb-log-writer-threads=0'] : [];
  const { shared, ...recipe } = mysqlFamily(place, storage, ['--mysqlx=0', MYSQL_MODE]);
  return { ...recipe, setUp: ['mysqld', ...shared, '--initialize-insecure'] };
}

function postgres({ data, scratch, port, fast }) {
  const idOfNobody = (flag) => Number(execFileSync('id', [flag, 'nobody']));
  const account = ['--username', 'postgres', '--auth', 'trust'];
  const text = ['--encoding', 'UTF8', '--locale', 'C.UTF-8'];
  const speed = fast ? ['-c', 'fsync=off', '-c', 'full_page_writes=off'] : [];
  return {
    // PostgreSQL refuses to run as root.
    owner: userInfo().uid === 0 ? { uid: idOfNobody('-u'), gid: idOfNobody('-g') } : undefined,
    setUp: ['initdb', '--pgdata', data, ...account, ...text, '--no-sync'],
    options: ['-D', data, '-h', '127.0.0.1', '-p', String(port), '-k', scratch, ...speed],
    url: `postgres://postgres@127.0.0.1:${port}/postgres`,
    ready: 'ready to accept connections',
    // SIGQUIT ends every backend at once, with no checkpoint.
    signals: { stop: 'SIGINT', crash: 'SIGQUIT' },
  };
}

export const RECIPES = { MariaDB: mariadb, MySQL: mysql, PostgreSQL: postgres };
