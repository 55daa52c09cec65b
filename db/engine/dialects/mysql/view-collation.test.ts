import { describe, expect, test } from 'vitest';
import { describeEngines, queryRows, useDatabase } from '../../../../testing/engines';
import { readGridPage } from '../../../read/browse/page';
import { explainSql } from '../../../read/explain/explain';
import { prepareQuery } from '../../../read/query/run';
import { selectSql } from '../../../read/query/statement';

// Text that a view makes up has the collation of the connection that created the view, and no precedence over a value's.
const SCRIPT = `
CREATE TABLE parts (id INT PRIMARY KEY, stock INT, code VARCHAR(9), KEY (code)) COLLATE utf8mb4_unicode_ci;
INSERT INTO parts VALUES (1, 0, 'a'), (2, 3, 'b'), (3, 50, 'c'), (4, 1, 'd');`;
const view = (name, charset, collation) => `
SET NAMES ${charset} COLLATE ${collation};
CREATE VIEW ${name} AS SELECT id, code, CASE WHEN stock = 0 THEN 'Empty' WHEN stock < 9 THEN 'Low' ELSE 'Plenty' END AS level
  FROM parts;`;
const VIEWS = [
  ['unicode', 'utf8mb4', 'utf8mb4_unicode_520_ci'],
  ['narrow', 'utf8mb3', 'utf8mb3_unicode_ci'],
  ['western', 'latin1', 'latin1_swedish_ci'],
];

describeEngines(
  "a view's computed text",
  (engine) => {
    const state = useDatabase(engine, SCRIPT + VIEWS.map((each) => view(...each)).join(''));

    describe.each(VIEWS)('in the view %s', (model) => {
      test.each([
        ['low', [2, 4]],
        [{ op: '!=', value: 'Low' }, [1, 3]],
        [{ op: '>', value: 'low' }, [3]],
        [{ between: ['a', 'f'] }, [1]],
        [{ in: ['Empty', 'Plenty'] }, [1, 3]],
        [{ notIn: ['Empty', 'Plenty'] }, [2, 4]],
        [{ startsWith: 'lo' }, [2, 4]],
        [{ endsWith: 'TY' }, [1, 3]],
        [{ contains: 'EN' }, [3]],
        [{ like: 'l_w' }, [2, 4]],
        [{ inSet: 'Low' }, [2, 4]],
      ])('is filtered by %j', async (level, ids) => {
        const rows = await queryRows(state.database, model, { level, __orderBy: { id: 'asc' } });
        expect(rows.map(({ id }) => id)).toEqual(ids);
      });

      test('is paged in its order', async () => {
        const query = await prepareQuery(state.database, model, { __select: ['level'], __orderBy: { level: 'desc' } });
        const first = await readGridPage(state.database, query, { size: 2 });
        const second = await readGridPage(state.database, query, { size: 2, cursor: first.next });
        expect([...first.rows, ...second.rows].flatMap(({ values }) => values)).toEqual([
          'Plenty',
          'Low',
          'Low',
          'Empty',
        ]);
      });
    });

    test("does not cost a view's stored text its index", async () => {
      const query = await prepareQuery(state.database, 'unicode', { code: 'b' });
      const { steps } = await explainSql(state.database, selectSql(query, query));
      expect(steps).toMatchObject([{ access: 'lookup', index: 'code' }]);
    });
  },
  ['mysql'],
);
