import { hash } from 'node:crypto';
import { expect, test } from 'vitest';
import { describeEngines, useDatabase } from '../../../../testing/engines';
import { IS_MYSQL } from '../../../../testing/mysql-product';
import { lockName } from './named-lock';

describeEngines(
  'a named lock',
  (engine) => {
    const state = useDatabase(engine, '');
    // Longer than a lock's name may be.
    const name = `the slugs of "${'é'.repeat(64)}"`;
    const isFree = async (id) => (await state.test.sql(`SELECT IS_FREE_LOCK(${id})`))[0][0] === '1';

    test('has the name that the first release gave it, and ends with its transaction', async () => {
      // MariaDB can still work the name out as that release had it do.
      const text = `${state.test.name}.${name}`;
      const id = `CONCAT('rowsmith.', ${IS_MYSQL ? `'${hash('md5', text)}'` : `MD5('${text}')`})`;
      await state.database.write(async (session) => {
        await lockName(session, name);
        await lockName(session, name);
        expect(await isFree(id)).toBe(false);
      });
      expect(await isFree(id)).toBe(true);
    });
  },
  ['mysql'],
);
