import { expect, test } from 'vitest';
import { workbench } from '../../../testing/changes';
import { describeEngines } from '../../../testing/engines';
import { tempFile } from '../../../testing/imports';
import { inOneReading } from './source';
import { upsertChange } from './upsert';

// Rows come in pieces by size, so these are wide enough for the last to be well past the first guess.
const ROWS = 5000;
const PADDING = 'x'.repeat(500);

describeEngines('a long file in one reading', (engine) => {
  async function importing(usual: string, last: string) {
    const bench = await workbench(
      engine,
      'CREATE TABLE t (id INTEGER PRIMARY KEY, padding TEXT, price DECIMAL(9,3), sold_on DATE)',
    );
    const lines = Array.from({ length: ROWS - 1 }, (_, at) => `${at + 1};${PADDING};${usual}`);
    const path = tempFile(['id;padding;price;sold_on', ...lines, last].join('\n'));
    const guesses = [];
    const request = { path, catalog: await bench.database.catalog(), model: 't', options: {} };
    const outcome = await inOneReading(request, (source) => {
      guesses.push(source.survey.partial);
      return bench.applyNow(upsertChange('t', source));
    }).catch((error) => error);
    const stored = await bench.sql('SELECT price, sold_on, COUNT(*) FROM t GROUP BY 1, 2 ORDER BY 3 DESC');
    return {
      outcome,
      guesses,
      bench,
      stored: stored.map(([price, day, count]) => [Number(price), day, Number(count)]),
    };
  }

  test('is read once when the first rows tell the truth', async () => {
    const { guesses, stored } = await importing('1,5;13/04/2025', `${ROWS};;1,234;03/04/2025`);
    expect(guesses).toEqual([true]);
    expect(stored).toEqual([
      [1.5, '2025-04-13', ROWS - 1],
      [1.234, '2025-04-03', 1],
    ]);
  });

  test('takes the last row as the answer to a question that the first ones leave open', async () => {
    const { guesses, stored } = await importing('1,234;03/04/2025', `${ROWS};;1,5;04/13/2025`);
    expect(guesses).toEqual([true, false]);
    expect(stored).toEqual([
      [1.234, '2025-03-04', ROWS - 1],
      [1.5, '2025-04-13', 1],
    ]);
  });

  test('starts over, and keeps one change, when only the last row has a spelling', async () => {
    const { guesses, stored, bench } = await importing('7;2025-01-02', `${ROWS};;1,5;13/04/2025`);
    expect(guesses).toEqual([true, false]);
    expect(stored).toEqual([
      [7, '2025-01-02', ROWS - 1],
      [1.5, '2025-04-13', 1],
    ]);
    await bench.undo();
    expect(await bench.snapshot()).toEqual([]);
    expect((await bench.history()).list()).toHaveLength(2);
  });

  test.each([
    ['raises a question', `${ROWS};;7;03/04/2025`, '--date-order'],
    ['leaves a quote open', `${ROWS};"open;7;2025-01-02`, `${ROWS + 1}`],
    ['holds the totals', 'Total;;34993;', `Line ${ROWS + 1}`],
  ])('writes nothing when the last row %s', async (_, last, message) => {
    const { outcome, stored } = await importing('7;2025-01-02', last);
    expect(outcome.message).toContain(message);
    expect(stored).toEqual([]);
  });
});
