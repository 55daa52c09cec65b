import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tablesOf, workbench } from '../../../testing/changes';
import { describeEngines, queryRows } from '../../../testing/engines';
import { raw, sql } from '../../base/sql/fragment';
import { cacheName } from '../../write/behaviours/true-values';
import { deleteChange, restoreChange, updateChange } from '../edit/bulk';
import { editChange } from '../edit/edit';
import { linkChange } from '../edit/link';
import { checkCache } from './check';
import { rebuildChange } from './rebuild';
import { allCaches, findCache } from './suggest';

function schema(engine) {
  const moment = engine === 'postgres' ? 'TIMESTAMP' : 'DATETIME';
  const rows = (count, row) => Array.from({ length: count }, (_, index) => `(${row(index + 1)})`).join();
  return `
  CREATE TABLE shops (id INT PRIMARY KEY, revenue_total DECIMAL(9,1), num_items INT, tags_count INT, note_count INT);
  CREATE TABLE orders (
    id INT PRIMARY KEY, shop_id INT, parent_id INT, status VARCHAR(9) DEFAULT 'paid', item_count INT, item_total DECIMAL(9,2), part_count INT,
    updated_at ${engine === 'mysql' ? 'TIMESTAMP NULL ON UPDATE NOW()' : moment}, deleted_at ${moment} NULL,
    FOREIGN KEY (shop_id) REFERENCES shops (id) ON DELETE CASCADE, FOREIGN KEY (parent_id) REFERENCES orders (id) ON DELETE SET NULL
  );
  CREATE TABLE order_items (
    id INT PRIMARY KEY, order_id INT, price DECIMAL(6,2), quantity INT NOT NULL DEFAULT 2,
    line_total DECIMAL(9,2) GENERATED ALWAYS AS (price * quantity) STORED, deleted_at ${moment} NULL,
    FOREIGN KEY (order_id) REFERENCES orders (id) ON DELETE CASCADE
  );
  CREATE TABLE tags (id INT PRIMARY KEY);
  CREATE TABLE shop_tag (
    shop_id INT NOT NULL, tag_id INT NOT NULL, PRIMARY KEY (shop_id, tag_id),
    FOREIGN KEY (shop_id) REFERENCES shops (id) ON DELETE CASCADE, FOREIGN KEY (tag_id) REFERENCES tags (id) ON DELETE CASCADE
  );
  CREATE TABLE notes (id INT PRIMARY KEY, about_type VARCHAR(20), about_id INT);
  INSERT INTO shops (id) VALUES (1), (2), (3), (4); INSERT INTO tags VALUES (1), (2), (3);
  INSERT INTO orders (id, shop_id, parent_id, status) VALUES ${rows(6, (n) => `${n}, ${(n % 3) + 1}, ${n > 2 ? n - 2 : 'NULL'}, '${n % 4 ? 'paid' : 'open'}'`)};
  INSERT INTO order_items (id, order_id, price) VALUES ${rows(9, (n) => `${n}, ${(n % 5) + 1}, ${n}.11`)};
  INSERT INTO shop_tag VALUES (1, 1), (1, 2), (2, 2);
  INSERT INTO notes VALUES ${rows(5, (n) => `${n}, '${n % 2 ? 'shop' : 'other'}', ${(n % 3) + 1}`)};`;
}

const config = {
  models: {
    shops: {
      morphType: 'shop',
      relations: { notes: { morphMany: 'notes', as: 'about' } },
      cascadeDelete: ['notes'],
      caches: {
        revenue_total: { sum: 'orders.item_total', where: { status: 'paid' } },
        num_items: { count: 'orders.order_items' },
        tags_count: { count: 'tags' },
        note_count: { count: 'notes' },
      },
    },
    orders: {
      cascadeDelete: ['order_items'],
      caches: {
        item_count: { count: 'order_items', withTrashed: true },
        item_total: { sum: 'order_items.line_total' },
        part_count: { count: 'orders' },
      },
    },
  },
};

/** The rows that are wrong, by plain SQL that shares nothing with the product. */
const DRIFT = `
  SELECT 'shop', id FROM shops s WHERE NOT COALESCE(
    ABS(revenue_total - (SELECT COALESCE(SUM(item_total), 0) FROM orders WHERE shop_id = s.id AND status = 'paid' AND deleted_at IS NULL)) < 0.0501
    AND num_items = (SELECT COUNT(*) FROM orders o JOIN order_items i ON i.order_id = o.id WHERE shop_id = s.id AND o.deleted_at IS NULL AND i.deleted_at IS NULL)
    AND tags_count = (SELECT COUNT(*) FROM shop_tag WHERE shop_id = s.id)
    AND note_count = (SELECT COUNT(*) FROM notes WHERE about_type = 'shop' AND about_id = s.id), FALSE)
  UNION ALL SELECT 'order', id FROM orders o WHERE NOT COALESCE(
    item_count = (SELECT COUNT(*) FROM order_items WHERE order_id = o.id)
    AND ABS(item_total - (SELECT COALESCE(SUM(line_total), 0) FROM order_items WHERE order_id = o.id AND deleted_at IS NULL)) < 0.001
    AND part_count = (SELECT COUNT(*) FROM orders c WHERE c.parent_id = o.id AND c.deleted_at IS NULL), FALSE)`;

const id = fc.integer({ min: 1, max: 6 });
const ids = fc.array(id, { minLength: 1, maxLength: 3 });
const step = (build, ...arbitraries) =>
  fc
    .tuple(...arbitraries)
    .map((args) => ({ build: () => build(...args), toString: () => `${build} ${JSON.stringify(args)}` }));
const update = (model, id, set) => updateChange({ model, conditions: { id } }, set);
const insert = (model, values, copyOf?) => editChange({ model, inserts: [{ values, copyOf }] });
const change = fc.oneof(
  step((ids, order_id) => update('order_items', ids, { order_id }), ids, fc.option(id)),
  step((ids, price) => update('order_items', ids, { price }), ids, fc.constantFrom('0.07', null, '19.99')),
  step((ids, status) => update('orders', ids, { status }), ids, fc.constantFrom('paid', 'open')),
  step((ids, shop, parent_id) => update('orders', ids, { shop_id: (shop % 4) + 1, parent_id }), ids, id, fc.option(id)),
  step(
    (ids, about_type, about_id) => update('notes', ids, { about_type, about_id }),
    ids,
    fc.constantFrom('shop', 'other'),
    id,
  ),
  step(
    (model, id, force) => deleteChange({ model, conditions: { id } }, force),
    fc.constantFrom('orders', 'order_items', 'tags', 'shops'),
    id,
    fc.boolean(),
  ),
  step((model) => restoreChange({ model, conditions: {}, all: true }), fc.constantFrom('orders', 'order_items')),
  step((n, order_id) => insert('order_items', { id: n + 20, order_id, price: '1.05' }), id, id),
  step((n) => insert('orders', { id: n + 20 }, { id: n }), id),
  step(
    (shop, tag) =>
      linkChange({
        model: 'shops',
        key: { id: shop },
        relation: 'tags',
        mode: 'sync',
        targets: [{ key: { id: (tag % 3) + 1 } }],
      }),
    id,
    id,
  ),
);

describeEngines('caches', (engine) => {
  async function open(settings = config) {
    const bench = await workbench(engine, schema(engine), settings);
    const catalog = await bench.database.catalog();
    expect(catalog.warnings).toEqual([]);
    const cache = (name) => findCache(catalog, bench.database.config, name);
    const confirmed = catalog.models.flatMap(({ caches }) => caches);
    const rebuild = (caches = confirmed, conditions?) => rebuildChange(caches, bench.database.info, conditions);
    return { ...bench, catalog, cache, confirmed, rebuild };
  }

  test('are suggested from names, and a guess is never written', async () => {
    const bench = await open({ models: { shops: { caches: { tags_count: false } } } });
    expect(
      allCaches(bench.catalog, bench.database.config).map((cache) => [
        cacheName(cache),
        cache.relation,
        cache.sum,
        cache.confirmed,
      ]),
    ).toEqual([
      ['orders.item_count', 'order_items', null, false],
      ['orders.item_total', 'order_items', 'line_total', false],
    ]);
    expect(tablesOf(await bench.apply(update('order_items', 1, { order_id: 1 })))).toEqual({ order_items: '0 1 0' });
  });

  test('a check counts NULL as drift, and leads to the children', async () => {
    const bench = await open();
    await bench.applyNow(bench.rebuild());
    expect(await bench.sql(DRIFT)).toEqual([]);
    for (const cache of bench.confirmed)
      expect(await checkCache(bench.database, cache), cacheName(cache)).toMatchObject({ drifted: 0 });
    await bench.sql('UPDATE shops SET num_items = NULL WHERE id = 4; UPDATE shops SET num_items = 77 WHERE id = 2');

    const { checked, drifted, rows } = await checkCache(bench.database, bench.cache('shops.num_items'));
    expect([checked, drifted]).toEqual([4, 2]);
    expect(rows.map(({ key, stored, actual }) => [key.id, stored, actual]).sort()).toEqual([
      [2, 77, 3],
      [4, null, 0],
    ]);
    for (const { children, actual } of rows)
      expect(await queryRows(bench.database, children.model, children.conditions)).toHaveLength(actual);
    expect(
      await checkCache(bench.database, bench.cache('shops.num_items'), { conditions: '{"id": [1, 2]}' }),
    ).toMatchObject({ checked: 2, drifted: 1 });
  });

  test('a rebuild writes only drifted rows, leaves updated_at alone, and is undone exactly', async () => {
    const bench = await open();
    await bench.applyNow(bench.rebuild());
    await bench.sql(
      "UPDATE orders SET item_total = 1, updated_at = '2020-01-01 00:00:00' WHERE id IN (1, 2); UPDATE shops SET revenue_total = 5 WHERE id = 2",
    );
    const applied = await bench.roundTrip(
      bench.rebuild([bench.cache('orders.item_total')], '{"id": [1, 3]}'),
      async () => {
        expect(await bench.sql(DRIFT)).toEqual([
          ['shop', '3'],
          ['order', '2'],
        ]);
        expect(await bench.sql('SELECT updated_at FROM orders WHERE id = 1')).toEqual([['2020-01-01 00:00:00']]);
      },
    );
    expect(tablesOf(applied)).toEqual({ orders: '0 1 0', shops: '0 1 0' });
  });

  test('an older change can be undone after a newer one has moved the same cache', async () => {
    const bench = await open();
    await bench.applyNow(bench.rebuild());
    const { id: first } = await bench.apply(deleteChange({ model: 'order_items', conditions: { id: 1 } }));
    await bench.apply(deleteChange({ model: 'order_items', conditions: { id: 6 } }));
    await bench.undo(first);
    expect(await bench.sql(DRIFT)).toEqual([]);

    // A row whose own cache follows from the change is still one row.
    const order = { model: 'orders', conditions: { id: 5 } };
    await bench.sql('UPDATE orders SET parent_id = NULL WHERE id = 5');
    expect((await bench.apply(deleteChange(order))).counts).toMatchObject({ updated: 0, deleted: 1 });
    expect((await bench.apply(restoreChange(order))).counts).toMatchObject({ updated: 1, deleted: 0 });
  });

  test('a change too large to foresee says so, and is still right', async () => {
    const bench = await open();
    await bench.applyNow(bench.rebuild());
    const inserts = Array.from({ length: 450 }, (_, n) => ({
      values: { id: n + 100, about_type: 'shop', about_id: (n % 2) + 1 },
    }));
    expect((await bench.plan(editChange({ model: 'notes', inserts }))).warnings).toEqual([
      expect.stringContaining('only when this is applied'),
    ]);
    await bench.roundTrip(editChange({ model: 'notes', inserts }), async () =>
      expect(await bench.sql(DRIFT)).toEqual([]),
    );
  });

  test('random changes and undos never leave drift, and are counted as planned', async () => {
    const bench = await open();
    await bench.applyNow(bench.rebuild());
    const start = await bench.snapshot();
    let followed = 0;
    const property = fc.asyncProperty(fc.array(change, { minLength: 2, maxLength: 4 }), async (steps) => {
      const applied = [];
      for (const { build } of steps) {
        const result = await bench.apply(build()).catch((error) => {
          if (error.code !== 'CONSTRAINT' && !/was deleted/.test(error.message)) throw error;
        });
        expect(await bench.sql(DRIFT)).toEqual([]);
        if (result?.id) applied.unshift(result.id);
        if (result?.tables.length > 1) followed++;
      }
      for (const changeId of applied) {
        await bench.undo(changeId);
        expect(await bench.sql(DRIFT)).toEqual([]);
      }
      expect(await bench.snapshot()).toEqual(start);
    });
    await fc.assert(property, { seed: 6, numRuns: 15, endOnFailure: true });
    expect(followed).toBeGreaterThan(15);
  }, 240_000);

  test('a rebuild beside a busy application loses no write and leaves no drift', async () => {
    const bench = await open({ models: { orders: { caches: { item_count: { count: 'order_items' } } } } });
    const application = await bench.test.open();
    let [next, running] = [100, true];
    // On MySQL the insert shares its parent's lock, and then deadlocks with whoever waits for that row.
    const transaction = (...statements) =>
      application
        .write(async (session) => {
          for (const statement of [engine === 'sqlite' ? sql`BEGIN IMMEDIATE` : sql`BEGIN`, ...statements, sql`COMMIT`])
            await session.run(statement);
        })
        .catch((error) =>
          application.writes.isDeadlock(error.cause) ? transaction(...statements) : Promise.reject(error),
        );
    const busy = (async () => {
      while (running) {
        const order = raw((next % 3) + 1);
        await transaction(
          sql`INSERT INTO order_items (id, order_id) VALUES (${raw(next++)}, ${order})`,
          sql`UPDATE orders SET item_count = item_count + 1 WHERE id = ${order}`,
        );
        await sleep(engine === 'sqlite' ? 20 : 0);
      }
    })();
    try {
      for (let round = 0; round < 4; round++) {
        // Not through `bench.sql`, which on SQLite would block the application while it holds the lock.
        for (let order = 1; order <= 6; order++)
          await transaction(sql`UPDATE orders SET item_count = 1000 WHERE id = ${raw(order)}`);
        expect((await bench.applyNow(bench.rebuild())).counts.updated).toBe(6);
      }
    } finally {
      running = false;
      await busy;
    }
    expect(
      await bench.sql(
        'SELECT id FROM orders o WHERE item_count <> (SELECT COUNT(*) FROM order_items WHERE order_id = o.id)',
      ),
    ).toEqual([]);
    expect(await bench.sql('SELECT COUNT(*) FROM order_items WHERE id >= 100')).toEqual([[String(next - 100)]]);
    expect(next).toBeGreaterThan(104);
  });
});
