import { cpus, totalmem } from 'node:os';
import { browser } from './browser';
import { caches } from './caches';
import { env } from './env';
import { memory } from './memory';
import { paging } from './paging';
import { schema } from './schema';
import { size } from './size';
import { ROUNDS, TABLE_HEAD, tableRow, type Figure } from './support/figures';
import { withFixture, type Fixture } from './support/fixture';
import { traces } from './traces';
import { upsert } from './upsert';
import { wideRows } from './wide-rows';

type Part = (fixture: Fixture) => Promise<Figure[]> | Figure[];

const PARTS: Record<string, Part> = {
  browser,
  size,
  upsert,
  caches,
  paging,
  schema,
  memory,
  wide: wideRows,
  traces,
  env,
};

const named = process.argv.slice(2);
const unknown = named.find((name) => !Object.hasOwn(PARTS, name));
if (unknown !== undefined) {
  console.error(`There is no part "${unknown}". The parts are: ${Object.keys(PARTS).join(', ')}.`);
  process.exit(2);
}

await withFixture(async (fixture) => {
  const machine = `${cpus().length} × ${cpus()[0]?.model ?? ''}, ${Math.round(totalmem() / 2 ** 30)} GiB`;
  const versions = `Node ${process.version}, ${String(await fixture.sql('SELECT VERSION()'))}`;
  console.log(`${machine}, ${versions}. Medians of ${ROUNDS} rounds.\n\n${TABLE_HEAD}`);
  for (const [name, measure] of Object.entries(PARTS)) {
    if (named.length > 0 && !named.includes(name)) continue;
    for (const figure of await measure(fixture)) {
      console.log(tableRow(figure));
      if (figure.met === false) process.exitCode = 1;
    }
  }
});
