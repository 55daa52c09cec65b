import { Database } from '../db/engine/database';
import { parseUrl } from '../db/engine/settings/url';
import { interleave, limited, timed, type Figure } from './support/figures';
import { SCRATCH, type Fixture } from './support/fixture';

const TABLES = 500;

function createTable(number: number): string {
  const parent = number > 0 ? `, FOREIGN KEY (parent_id) REFERENCES ${SCRATCH}.t${number >> 1} (id)` : '';
  return `CREATE TABLE ${SCRATCH}.t${number} (id BIGINT AUTO_INCREMENT PRIMARY KEY, parent_id BIGINT,
    name VARCHAR(80) NOT NULL, code CHAR(8) UNIQUE, status ENUM('a', 'b'), amount DECIMAL(10, 2), notes TEXT,
    created_at DATETIME, updated_at DATETIME, deleted_at DATETIME${parent})`;
}

/** Reading the schema and working out the models. */
export async function schema(fixture: Fixture): Promise<Figure[]> {
  await fixture.resetScratch(Array.from({ length: TABLES }, (_, number) => createTable(number)).join(';'));
  const [time = NaN] = await interleave(async () => {
    const database = await Database.open(parseUrl(fixture.scratchUrl, '.'));
    return timed(async () => {
      if ((await database.catalog()).models.length !== TABLES) throw new Error('Some tables were not found.');
    }).finally(() => database.close());
  });
  return [limited('Catalog of 500 tables', time, 'ms', 1000)];
}
