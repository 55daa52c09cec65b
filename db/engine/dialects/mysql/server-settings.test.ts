import { expect, test } from 'vitest';
import { describeEngines, useDatabase } from '../../../../testing/engines';
import { IS_MYSQL } from '../../../../testing/mysql-product';
import { raw } from '../../../base/sql/fragment';
import { explainSql } from '../../../read/explain/explain';

describeEngines(
  "the server's defaults",
  (engine) => {
    // MyISAM's estimate is exact and immediate, so only a cache can make it wrong.
    const state = useDatabase(engine, 'CREATE TABLE visits (id INT) ENGINE MyISAM; INSERT INTO visits VALUES (1), (2)');

    test('do not keep an estimate from following its table', async () => {
      await state.test.sql('ANALYZE TABLE visits; SHOW TABLE STATUS; INSERT INTO visits VALUES (3), (4), (5)');
      state.database.refresh();
      expect((await state.database.catalog()).model('visits').estimate).toBe(5);
    });

    if (IS_MYSQL)
      test.each([1, 2])('may give JSON plans of version %i', async (version) => {
        await state.database.run(raw(`SET SESSION explain_json_format_version = ${version}`));
        const { steps } = await explainSql(state.database, raw('SELECT * FROM visits'));
        expect(steps).toMatchObject([{ table: 'visits', mark: 'full-scan' }]);
      });
  },
  ['mysql'],
);
