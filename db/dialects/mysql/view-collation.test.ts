import { describe, expect, test } from 'vitest';
import { describeEngines, queryRows, useDatabase } from '../../../testing/engines';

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
        [{ startsWith: 'lo' }, [2, 4]],
        [{ endsWith: 'TY' }, [1, 3]],
        [{ contains: 'EN' }, [3]],
        [{ inSet: 'Low' }, [2, 4]],
      ])('is filtered by %j', async (level, ids) => {
        const rows = await queryRows(state.database, model, { level, __orderBy: { id: 'asc' } });
        expect(rows.map(({ id }) => id)).toEqual(ids);
      });
    });
  },
  ['mysql'],
);
