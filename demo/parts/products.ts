import { AGE, DAY, slugOf, timestamps, type Part, type FillContext } from '../part';
import { thumbnail } from '../thumbnail';
import { BRANDS, COLLECTIONS, COLOURS, RANGES, SELLING_POINTS, TAGS, type Range } from '../words/goods';

const AT_OPENING = 180;
const ADDED_SINCE = 460;

export const products: Part = {
  name: 'products',
  schema: `
    CREATE TABLE categories (
      id INTEGER PRIMARY KEY AUTOINCREMENT,
      name VARCHAR(80) NOT NULL,
      slug VARCHAR(80) NOT NULL,
      parent_id INTEGER REFERENCES categories (id) ON DELETE SET NULL,
      created_at DATETIME,
      updated_at DATETIME
    );
    CREATE UNIQUE INDEX categories_slug_unique ON categories (slug);

    CREATE TABLE brands (
      id INTEGER PRIMARY KEY AUTOINCREMENT,
      name VARCHAR(80) NOT NULL,
      website VARCHAR(255),
      country_id INTEGER REFERENCES countries (id),
      created_at DATETIME,
      updated_at DATETIME
    );

    CREATE TABLE products (
      id INTEGER PRIMARY KEY AUTOINCREMENT,
      name VARCHAR(160) NOT NULL,
      sku VARCHAR(16) NOT NULL,
      category_id INTEGER NOT NULL REFERENCES categories (id),
      brand_id INTEGER REFERENCES brands (id) ON DELETE SET NULL,
      price DECIMAL(10,2) NOT NULL,
      stock INTEGER NOT NULL DEFAULT 0,
      is_active BOOLEAN NOT NULL DEFAULT 1,
      review_count INTEGER NOT NULL DEFAULT 0,
      attributes JSON,
      description TEXT,
      thumbnail BLOB,
      slug VARCHAR(180) NOT NULL,
      uuid CHAR(36) NOT NULL,
      created_at DATETIME,
      updated_at DATETIME,
      deleted_at DATETIME
    );
    CREATE UNIQUE INDEX products_sku_unique ON products (sku);
    CREATE UNIQUE INDEX products_slug_unique ON products (slug);
    CREATE UNIQUE INDEX products_uuid_unique ON products (uuid);
    CREATE INDEX products_category_id_is_active_index ON products (category_id, is_active);
    CREATE INDEX products_brand_id_index ON products (brand_id);

    CREATE TABLE tags (
      id INTEGER PRIMARY KEY AUTOINCREMENT,
      name VARCHAR(40) NOT NULL,
      slug VARCHAR(40) NOT NULL
    );
    CREATE UNIQUE INDEX tags_slug_unique ON tags (slug);

    CREATE TABLE product_tag (
      product_id INTEGER NOT NULL REFERENCES products (id) ON DELETE CASCADE,
      tag_id INTEGER NOT NULL REFERENCES tags (id) ON DELETE CASCADE,
      PRIMARY KEY (product_id, tag_id)
    );
    CREATE INDEX product_tag_tag_id_index ON product_tag (tag_id);`,

  fill(context) {
    const { random, now, insert } = context;
    const opened = now - AGE;
    const prepared = opened - 30 * DAY;
    const shelves = insertCategories(context, prepared);
    const tags = TAGS.map((name) => insert('tags', { name, slug: slugOf(name) }));
    const colours = COLOURS.map(({ name, rgb }) => ({ name, picture: thumbnail(rgb) }));
    const brands = BRANDS.map((name) =>
      insert('brands', {
        name,
        website: random.chance(0.85) ? `https://${slugOf(name)}.example.test` : null,
        country_id: random.integer(1, 12),
        ...timestamps(prepared),
      }),
    );

    const names = new Set<string>();
    for (const added of [
      ...random.moments(AT_OPENING, prepared, opened),
      ...random.moments(ADDED_SINCE, opened, now),
    ]) {
      const { range, category_id } = random.pick(shelves);
      const [good, usualPrice] = random.pick(Object.entries(range.goods));
      const material = random.pick(range.materials);
      const colour = random.pick(colours);
      let name;
      do name = `${random.pick(COLLECTIONS)} ${material} ${good}`;
      while (names.has(name));
      names.add(name);

      const product_id = insert('products', {
        name,
        sku: `${range.name.slice(0, 3).toUpperCase()}-${1000 + names.size * 7}`,
        category_id,
        brand_id: random.chance(0.94) ? random.pick(brands) : null,
        price: `${Math.round(usualPrice * (0.75 + random.fraction() * 0.6))}.${random.pick(['00', '50', '95', '99'])}`,
        stock: random.chance(0.08) ? 0 : random.integer(1, 240),
        is_active: Number(random.chance(0.9)),
        attributes: JSON.stringify({
          colour: colour.name,
          material: material.toLowerCase(),
          weight_g: random.integer(8, 30) * usualPrice,
          size_cm: { width: random.integer(8, 60), height: random.integer(6, 70) },
          warranty_years: random.chance(0.4) ? random.pick([2, 5, 10]) : undefined,
        }),
        description: [
          `The ${name}, in ${colour.name}. ${random.sample(SELLING_POINTS, 6).join(' ')}`,
          `Care: ${range.care}`,
        ].join('\n\n'),
        thumbnail: random.chance(0.9) ? colour.picture : null,
        slug: slugOf(name),
        uuid: random.uuid(),
        ...timestamps(added, random.integer(added, now)),
      });
      for (const tag_id of random.sample(tags, random.integer(0, 4))) insert('product_tag', { product_id, tag_id });
    }
  },
};

function insertCategories({ insert }: FillContext, created: number): { range: Range; category_id: number }[] {
  const category = (name: string, parent_id: number | null) =>
    insert('categories', { name, slug: slugOf(name), parent_id, ...timestamps(created) });
  return [...new Set(RANGES.map((range) => range.department))].flatMap((department) => {
    const parent = category(department, null);
    return RANGES.filter((range) => range.department === department).map((range) => ({
      range,
      category_id: category(range.name, parent),
    }));
  });
}
