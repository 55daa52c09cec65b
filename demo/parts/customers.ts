import { AGE, DAY, slugOf, stamp, timestamps, type Part, type FillContext } from '../part';
import { PLACES, type Place } from '../words/places';

const CUSTOMERS = 3000;
/** Every so many sign-ups, someone who already has an account makes another. */
const DUPLICATE_EVERY = 370;

interface Person {
  place: Place;
  name: string;
  email: string;
  phone: string | null;
}

export const customers: Part = {
  name: 'customers',
  schema: `
    CREATE TABLE countries (
      id INTEGER PRIMARY KEY AUTOINCREMENT,
      name VARCHAR(80) NOT NULL,
      code CHAR(2) NOT NULL,
      currency CHAR(3) NOT NULL
    );
    CREATE UNIQUE INDEX countries_code_unique ON countries (code);

    CREATE TABLE customers (
      id INTEGER PRIMARY KEY AUTOINCREMENT,
      name VARCHAR(120) NOT NULL,
      email VARCHAR(255) NOT NULL,
      country_id INTEGER NOT NULL REFERENCES countries (id),
      order_count INTEGER NOT NULL DEFAULT 0,
      spent_total DECIMAL(12,2) NOT NULL DEFAULT 0,
      accepts_marketing BOOLEAN NOT NULL DEFAULT 0,
      phone VARCHAR(32),
      born_on DATE,
      password VARCHAR(255) NOT NULL,
      remember_token VARCHAR(100),
      email_verified_at DATETIME,
      created_at DATETIME,
      updated_at DATETIME,
      deleted_at DATETIME
    );
    CREATE UNIQUE INDEX customers_email_unique ON customers (email);
    CREATE INDEX customers_country_id_index ON customers (country_id);

    CREATE TABLE addresses (
      id INTEGER PRIMARY KEY AUTOINCREMENT,
      customer_id INTEGER NOT NULL REFERENCES customers (id) ON DELETE CASCADE,
      street VARCHAR(160) NOT NULL,
      unit VARCHAR(40),
      city VARCHAR(80) NOT NULL,
      postcode VARCHAR(16) NOT NULL,
      country_id INTEGER NOT NULL REFERENCES countries (id),
      is_default BOOLEAN NOT NULL DEFAULT 0,
      created_at DATETIME,
      updated_at DATETIME
    );
    CREATE INDEX addresses_customer_id_index ON addresses (customer_id);`,

  fill(context) {
    const { random, now, insert } = context;
    for (const { name, code, currency } of PLACES) insert('countries', { name, code, currency });

    const people = new Map<string, Person>();
    for (const [index, joined] of random.moments(CUSTOMERS, now - AGE, now).entries()) {
      if ((index + 1) % DUPLICATE_EVERY === 0) {
        const twin = random.pick([...people.values()]);
        signUp(context, { ...twin, email: twin.email.replace('@', `+shop${index % 97}@`) }, joined);
        continue;
      }
      const person = newPerson(context, people);
      people.set(person.email, person);
      signUp(context, person, joined);
    }
  },
};

function newPerson(context: FillContext, known: Map<string, Person>): Person {
  const { random } = context;
  const place = random.pick(PLACES, { skew: 1.8 });
  const [first, last] = [random.pick(place.firstNames), random.pick(place.lastNames)];
  const email = `${slugOf(first)}.${slugOf(last).replaceAll('-', '')}@example.test`;
  if (known.has(email)) return newPerson(context, known);
  return { place, name: `${first} ${last}`, email, phone: random.chance(0.7) ? random.pattern(place.phone) : null };
}

function signUp({ random, now, insert }: FillContext, { place, ...person }: Person, joined: number): void {
  const country_id = PLACES.indexOf(place) + 1;
  const customer_id = insert('customers', {
    ...person,
    country_id,
    accepts_marketing: Number(random.chance(0.42)),
    born_on: random.chance(0.6) ? stamp(random.integer(-5000, 12_500) * DAY).slice(0, 10) : null,
    // Shaped like bcrypt, but the hash of nothing.
    password: `$2y$12$${random.text(53)}`,
    remember_token: random.chance(0.35) ? random.text(60) : null,
    email_verified_at: random.chance(0.92) ? stamp(Math.min(now, joined + random.integer(40, 9000))) : null,
    ...timestamps(joined, random.chance(0.4) ? random.integer(joined, now) : joined),
  });

  const addresses = random.pick([1, 1, 1, 1, 2, 2, 3]);
  for (let index = 0; index < addresses; index++) {
    insert('addresses', {
      customer_id,
      street: random.pick(place.streets).replace('%', String(random.integer(1, 140))),
      unit: random.chance(0.25) ? random.pattern('#?') : null,
      city: random.pick(place.cities, { skew: 1.5 }),
      postcode: random.pattern(place.postcode),
      country_id,
      is_default: Number(index === 0),
      ...timestamps(joined),
    });
  }
}
