import { onTestFinished } from 'vitest';
import { workbench } from './changes';
import { createDatabase, execute, type TestDatabase } from './databases';

/** An account with just the rights in `grants`, where `$account` and `$database` stand for the names. Call `drop` after the database's. */
export async function createAccount(test: TestDatabase, grants: string) {
  const name = test.name.replace('rowsmith_test', 'limited');
  const account = test.engine === 'mysql' ? `'${name}'@'%'` : name;
  // An anonymous account on localhost would otherwise be preferred.
  const accounts = test.engine === 'mysql' ? `${account}, '${name}'@'localhost'` : account;
  const create = test.engine === 'mysql' ? `CREATE USER ${accounts}` : `CREATE ROLE ${name} LOGIN`;
  const grant = (script: string) =>
    test.sql(script.replaceAll('$account', accounts).replaceAll('$database', test.name));
  await grant(`${create}; ${grants}`);
  const server = process.env[test.engine === 'mysql' ? 'TEST_MYSQL_URL' : 'TEST_POSTGRES_URL'];
  return {
    grant,
    url: Object.assign(new URL(test.url), { username: name, password: '' }).href,
    drop: () => execute(test.engine, server, `DROP USER ${accounts}`),
  };
}

/** A workbench that connects as such an account. Its `sql` still has every right. */
export async function limitedWorkbench(engine, script: string, grants: string, config?: object) {
  const test = await createDatabase(engine, script);
  const account = await createAccount(test, grants);
  onTestFinished(() => account.drop());
  return workbench(engine, { ...test, url: account.url }, config);
}
