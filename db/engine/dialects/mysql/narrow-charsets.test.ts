import { expect, test } from 'vitest';
import { describeEngines, queryRows, useDatabase } from '../../../../testing/engines';

const SCRIPT = `
CREATE TABLE names (id INT PRIMARY KEY, western VARCHAR(9) CHARSET latin1, narrow VARCHAR(9) CHARSET utf8mb3,
  cyrillic VARCHAR(9) CHARSET cp1251);
INSERT INTO names VALUES (1, 'École', 'Жук', 'Жук'), (2, '?', '?', '?'), (3, '€5', 'x', 'x');`;

describeEngines(
  'a column of an older character set',
  (engine) => {
    const state = useDatabase(engine, SCRIPT);

    test.each([
      ['western', 'éc', [1]],
      ['western', '€', [3]],
      ['western', 'Ж', []],
      ['narrow', 'жу', [1]],
      ['narrow', '😀', []],
      ['cyrillic', 'жу', [1]],
      ['cyrillic', 'é', []],
    ])('%s is searched for the start %s', async (column, startsWith, ids) => {
      const rows = await queryRows(state.database, 'names', { [column]: { startsWith } });
      expect(rows.map(({ id }) => id)).toEqual(ids);
    });
  },
  ['mysql'],
);
