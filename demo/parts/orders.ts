import { AGE, DAY, HOUR, stamp, timestamps, type Part, type FillContext } from '../part';
import type { Random } from '../random';
import { DELIVERY_NOTES } from '../words/remarks';

const ORDERS = 12_000;
const LAPSE_EVERY = 19;

type Status = 'pending' | 'paid' | 'shipped' | 'delivered' | 'cancelled' | 'refunded';

export const orders: Part = {
  name: 'orders',
  schema: `
    CREATE TABLE orders (
      id INTEGER PRIMARY KEY AUTOINCREMENT,
      number VARCHAR(16) NOT NULL,
      customer_id INTEGER NOT NULL REFERENCES customers (id) ON DELETE CASCADE,
      status VARCHAR(16) NOT NULL DEFAULT 'pending'
        CHECK (status IN ('pending', 'paid', 'shipped', 'delivered', 'cancelled', 'refunded')),
      item_count INTEGER NOT NULL DEFAULT 0,
      total_amount DECIMAL(12,2) NOT NULL DEFAULT 0,
      address_id INTEGER REFERENCES addresses (id) ON DELETE SET NULL,
      coupon VARCHAR(24),
      delivery_note TEXT,
      shipped_at DATETIME,
      created_at DATETIME,
      updated_at DATETIME
    );
    CREATE UNIQUE INDEX orders_number_unique ON orders (number);
    CREATE INDEX orders_customer_id_index ON orders (customer_id);
    CREATE INDEX orders_address_id_index ON orders (address_id);
    CREATE INDEX orders_status_created_at_index ON orders (status, created_at);

    CREATE TABLE order_items (
      order_id INTEGER NOT NULL REFERENCES orders (id) ON DELETE CASCADE,
      line INTEGER NOT NULL,
      product_id INTEGER NOT NULL REFERENCES products (id),
      quantity INTEGER NOT NULL DEFAULT 1 CHECK (quantity > 0),
      unit_price DECIMAL(10,2) NOT NULL,
      line_total DECIMAL(12,2) GENERATED ALWAYS AS (round(quantity * unit_price, 2)) STORED,
      PRIMARY KEY (order_id, line)
    );
    CREATE INDEX order_items_product_id_index ON order_items (product_id);

    CREATE TABLE payments (
      id INTEGER PRIMARY KEY AUTOINCREMENT,
      reference VARCHAR(32) NOT NULL,
      order_id INTEGER NOT NULL REFERENCES orders (id) ON DELETE CASCADE,
      method VARCHAR(16) NOT NULL CHECK (method IN ('card', 'wallet', 'bank_transfer', 'gift_card')),
      status VARCHAR(16) NOT NULL CHECK (status IN ('succeeded', 'failed', 'refunded')),
      amount DECIMAL(12,2) NOT NULL,
      details JSON,
      created_at DATETIME,
      updated_at DATETIME
    );
    CREATE UNIQUE INDEX payments_reference_unique ON payments (reference);
    CREATE INDEX payments_order_id_index ON payments (order_id);

    CREATE VIEW monthly_sales AS
      SELECT strftime('%Y-%m', created_at) AS month,
             count(*) AS orders,
             count(DISTINCT customer_id) AS customers,
             round(sum(total_amount), 2) AS revenue
      FROM orders
      WHERE status NOT IN ('cancelled', 'refunded')
      GROUP BY month;`,

  fill(context) {
    const { database, random, now, insert } = context;
    const addresses = database
      .prepare<[], { id: number; customer_id: number; since: number }>(
        'SELECT id, customer_id, unixepoch(created_at) AS since FROM addresses ORDER BY id',
      )
      .all();
    const goods = database
      .prepare<[], { id: number; cents: number; since: number }>(
        'SELECT id, round(price * 100) AS cents, unixepoch(created_at) AS since FROM products ORDER BY id',
      )
      .all();

    // An order can only be for the customers and products that there were by then.
    let [knownAddresses, knownGoods] = [0, 0];
    for (const [index, placed] of random.moments(ORDERS, now - AGE + 30 * DAY, now).entries()) {
      while ((addresses[knownAddresses]?.since ?? Infinity) <= placed) knownAddresses++;
      while ((goods[knownGoods]?.since ?? Infinity) <= placed) knownGoods++;

      let address;
      do address = random.pick(addresses, { count: knownAddresses, skew: 0.9 });
      while (hasLapsed(address.customer_id, placed - address.since));
      const shipping = placed + random.integer(10 * HOUR, 4 * DAY);
      const status = statusOf(random, now - placed, now - shipping);
      const hasLeft = ['shipped', 'delivered', 'refunded'].includes(status);
      const order_id = insert('orders', {
        number: `SO-${100_001 + index}`,
        customer_id: address.customer_id,
        status,
        address_id: address.id,
        coupon: random.chance(0.14) ? random.pick(['FREESHIP', 'GIFTWRAP', 'EXPRESS', 'WELCOME']) : null,
        delivery_note: random.chance(0.12) ? random.pick(DELIVERY_NOTES) : null,
        shipped_at: hasLeft ? stamp(shipping) : null,
        ...timestamps(placed, hasLeft ? shipping : placed),
      });

      let total = 0;
      const basket = random
        .sample(goods, random.pick([1, 1, 1, 2, 2, 2, 3, 3, 4]), { count: knownGoods, skew: 1.3 })
        .filter(({ id, since }) => !hasLapsed(id, placed - since));
      if (basket.length === 0) basket.push(random.pick(goods, { count: LAPSE_EVERY - 1 }));
      for (const [position, { id, cents }] of basket.entries()) {
        const quantity = cents < 5000 ? random.pick([1, 1, 1, 2, 2, 4]) : 1;
        insert('order_items', { order_id, line: position + 1, product_id: id, quantity, unit_price: cents / 100 });
        total += quantity * cents;
      }
      pay(context, { order_id, amount: total / 100 }, status, placed);
    }
  },
};

/** Some customers stop ordering and some products stop selling, which leaves rows fit for the trash. */
function hasLapsed(id: number, age: number): boolean {
  return id % LAPSE_EVERY === 0 && age > 200 * DAY;
}

function statusOf(random: Random, age: number, sinceShipping: number): Status {
  if (random.chance(0.05)) return 'cancelled';
  if (random.chance(age < 5 * DAY ? 0.25 : 0.01)) return 'pending';
  if (sinceShipping < 0) return 'paid';
  if (sinceShipping < 6 * DAY) return 'shipped';
  return random.chance(0.04) ? 'refunded' : 'delivered';
}

function pay(
  { random, now, insert }: FillContext,
  bill: { order_id: number; amount: number },
  order: Status,
  placed: number,
): void {
  const attempts = random.chance(order === 'cancelled' ? 0.5 : 0.04) ? ['failed'] : [];
  if (order !== 'pending' && order !== 'cancelled') attempts.push(order === 'refunded' ? 'refunded' : 'succeeded');

  for (const [index, status] of attempts.entries()) {
    const method = random.pick(['card', 'wallet', 'bank_transfer', 'gift_card'], { skew: 2.6 });
    const details = {
      last4: random.pattern('####'),
      three_d_secure: random.chance(0.7),
      decline: status === 'failed' ? random.pick(['insufficient_funds', 'expired_card', 'do_not_honour']) : undefined,
    };
    insert('payments', {
      ...bill,
      reference: `pay_${random.text(14)}`,
      method,
      status,
      details: method === 'card' ? JSON.stringify(details) : null,
      ...timestamps(Math.min(now, placed + index * 120 + random.integer(5, 90))),
    });
  }
}
