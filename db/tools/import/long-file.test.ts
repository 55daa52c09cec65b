import { expect, test } from 'vitest';
import { applyRecorded } from '../../../server/services/changes/changes';
import { workbench } from '../../../testing/changes';
import { describeEngines } from '../../../testing/engines';
import { importOf } from '../../../testing/imports';

const [OLD, ALL] = [1500, 3200];
const range = (from, to) => Array.from({ length: to - from + 1 }, (_, at) => from + at);
const csv = (header, lines) => `${header}\n${lines.join('\n')}\n`;
const items = (change = (_id) => undefined) =>
  csv(
    'id,code,stock',
    range(1, ALL).map((id) => change(id) ?? `${id},c${id},${id}`),
  );

function itemsSql(engine) {
  const id = {
    sqlite: 'INTEGER PRIMARY KEY AUTOINCREMENT',
    mysql: 'INT AUTO_INCREMENT PRIMARY KEY',
    postgres: 'SERIAL PRIMARY KEY',
  }[engine];
  return `CREATE TABLE items (id ${id}, code VARCHAR(9) NOT NULL UNIQUE, stock INT NOT NULL, note VARCHAR(9) DEFAULT 'none',
      CONSTRAINT in_stock CHECK (stock >= 0));
    INSERT INTO items (code, stock) VALUES ${range(1, OLD).map((at) => `('c${at}', 0)`)}`;
}

async function nextId(bench) {
  await bench.sql(`INSERT INTO items (code, stock) VALUES ('next', 0)`);
  return Number((await bench.sql(`SELECT id FROM items WHERE code = 'next'`))[0][0]);
}

describeEngines('a long import', (engine) => {
  const shop = () => workbench(engine, itemsSql(engine));

  test('agrees with its plan, and is undone', async () => {
    const bench = await shop();
    const applied = await bench.roundTrip(await importOf(bench, 'items', items()), async () => {
      const [[count]] = await bench.sql(`SELECT COUNT(*) FROM items WHERE stock = id AND note = 'none'`);
      expect(Number(count)).toBe(ALL);
    });
    expect(applied.counts).toMatchObject({ inserted: ALL - OLD, updated: OLD });
    expect(await nextId(bench)).toBe(ALL + 1);
  });

  test('a rejected last row leaves the rows, the counter and the history as they were', async () => {
    const bench = await shop();
    const before = await bench.snapshot();
    const file = items((id) => (id === ALL ? `${id},c${id},many` : undefined));
    await expect(bench.applyNow(await importOf(bench, 'items', file))).rejects.toThrow(
      /Line 3201, "stock".*Nothing was written/s,
    );
    expect(await bench.snapshot()).toEqual(before);
    await expect(bench.undo()).rejects.toThrow(/no change/i);
    expect(await nextId(bench)).toBe(OLD + 1);
  });

  test('a row that breaks a check is named, and takes the earlier batches back', async () => {
    const bench = await shop();
    const before = await bench.snapshot();
    const file = items((id) => (id === 1200 ? `${id},c${id},-1` : undefined));
    await expect(bench.applyNow(await importOf(bench, 'items', file))).rejects.toThrow(
      /in_stock.*Nothing was written/s,
    );
    expect(await bench.snapshot()).toEqual(before);
  });

  test('unique values are judged as in the plan, whichever batch holds them', async () => {
    const bench = await shop();
    const clashes = { 1: '1,moved,1', 3100: '3100,c1,1', 3101: '3101,c1600,1', 3102: '3102,c2,1' };
    const file = items((id) => clashes[id]);
    const { counts, warnings } = await bench.apply(await importOf(bench, 'items', file, { skipInvalid: true }));
    expect(counts).toMatchObject({ inserted: ALL - OLD - 2, updated: OLD, skipped: 2 });
    expect(warnings.slice(1)).toEqual([
      'Line 3102, "code": It clashes with line 1601, which has the same unique code "c1600".',
      'Line 3103, "code": It clashes with the row with id 2, which has the same unique code "c2".',
    ]);
    expect(await bench.sql(`SELECT id FROM items WHERE code = 'c1'`)).toEqual([['3100']]);
  });

  test('rows that the database numbers take no id that a later row names', async () => {
    const bench = await shop();
    const lines = [...range(1, 1100).map((at) => `,a${at},1`), ...range(OLD + 1, ALL).map((id) => `${id},b${id},1`)];
    await bench.roundTrip(await importOf(bench, 'items', csv('id,code,stock', lines)), async () => {
      expect(Number((await bench.sql(`SELECT MIN(id) FROM items WHERE code LIKE 'a%'`))[0][0])).toBe(ALL + 1);
    });
    const unnumbered = range(1, 2100).map((at) => `d${at},1`);
    await bench.roundTrip(await importOf(bench, 'items', csv('code,stock', unnumbered)));
  });

  test('a row that changed after the plan, or Cancel, takes everything back', async () => {
    const bench = await shop();
    const change = await importOf(bench, 'items', items());
    const { digest } = await bench.plan(change);
    await bench.sql(`UPDATE items SET note = 'theirs' WHERE id = ${OLD}`);
    const before = await bench.snapshot();
    await expect(applyRecorded(bench.connection, change, { digest })).rejects.toThrow('have changed since this plan');

    const cancel = new AbortController();
    const onProgress = ({ done }) => done >= 2000 && cancel.abort();
    await expect(applyRecorded(bench.connection, change, { signal: cancel.signal, onProgress })).rejects.toThrow(
      'Cancelled. Nothing was written.',
    );
    await expect(applyRecorded(bench.connection, change, { journalLimit: 20_000 })).rejects.toThrow("journal's limit");
    expect(await bench.snapshot()).toEqual(before);

    const { id } = await applyRecorded(bench.connection, change, { journalLimit: 70_000, withoutUndo: true });
    await expect(bench.undo(id)).rejects.toThrow('too large');
  });
});
