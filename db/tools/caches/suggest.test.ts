import { expect, test } from 'vitest';
import { workbench } from '../../../testing/changes';
import { hasPublicFixture, loadPublicFixture } from '../../../testing/public-fixtures';
import { cacheName } from '../../write/behaviours/true-values';
import { allCaches } from './suggest';

async function suggestions({ database }) {
  return allCaches(await database.catalog(), database.config).map(
    (cache) => `${cacheName(cache)} ${cache.relation}${cache.sum ? `.${cache.sum}` : ''} ${cache.where}`,
  );
}

test('names suggest conditions, self-references and sums of money, but no sum of unit prices', async () => {
  const bench = await workbench(
    'sqlite',
    `CREATE TABLE users (id INT PRIMARY KEY, total_spent DECIMAL(9,2), paid_order_count INT, num_gift_orders INT, view_count INT, odd_order_count INT);
     CREATE TABLE orders (id INT PRIMARY KEY, user_id INT, status TEXT CHECK (status IN ('open', 'paid')), is_gift BOOLEAN, total DECIMAL(9,2));
     CREATE TABLE order_lines (id INT PRIMARY KEY, order_id INT, line_total DECIMAL(9,2));
     CREATE TABLE carts (id INT PRIMARY KEY, total_price DECIMAL(9,2), total_quantity INT);
     CREATE TABLE cart_items (id INT PRIMARY KEY, cart_id INT, price DECIMAL(9,2), quantity INT);
     CREATE TABLE comments (id INT PRIMARY KEY, parent_id INT, replies_count INT, score_total INT);`,
  );
  expect((await suggestions(bench)).sort()).toEqual([
    'carts.total_quantity cart_items.quantity {}',
    'comments.replies_count comments {}',
    'orders.total order_lines.line_total {}',
    'users.num_gift_orders orders {"is_gift":true}',
    'users.paid_order_count orders {"status":"paid"}',
    'users.total_spent orders.total {}',
  ]);
});

// Chinook's `Invoice.Total` is price times quantity, and laravel.io's `view_count` has no rows behind it.
for (const [name, engine] of [
  ['chinook', 'sqlite'],
  ['laravelio', 'mysql'],
]) {
  test.skipIf(!hasPublicFixture(engine))(`nothing is suggested for ${name} (${engine})`, async () => {
    expect(await suggestions(await workbench(engine, await loadPublicFixture(name, engine)))).toEqual([]);
  });
}
