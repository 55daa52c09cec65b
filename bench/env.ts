import { readSheet } from '../server/features/env/items';
import { maskedText } from '../server/features/env/text-mode';
import { parseEnv, printEnv } from '../server/readers/dotenv/document';
import { DIALECTS, type Dialect } from '../server/readers/dotenv/types';
import { compared, median, type Figure } from './support/figures';

const SIZES = [500_000, 50_000];

/** A start, and a part that is repeated up to the size. */
const SHAPES: Record<string, [string, string]> = {
  entries: ['', 'DB_PASSWORD="a b" # note\n'],
  'open quotes': ['', 'A="x\n'],
  'escaped quotes': ['', "A='x\\'\n"],
  backslashes: ['A="', '\\'],
  'blank lines': ['A=', ' \n'],
  spaces: ['A', ' '],
  exports: ['', 'export \n'],
  references: ['A=', '${'],
  'commented quotes': ['', "# A='x\n"],
  urls: ['A=', 'a://b:'],
  'stray bytes': ['\xc3\xa9', '\xff'],
};

function milliseconds(bytes: Buffer, dialect: Dialect): number {
  const times = [0, 1, 2].map(() => {
    const start = performance.now();
    const document = parseEnv(bytes, dialect);
    if (!printEnv(document).equals(bytes)) throw new Error('The bytes did not come back.');
    maskedText(readSheet(document.text, dialect));
    return performance.now() - start;
  });
  return median(times);
}

/** Parsing, printing and masking files that are made to be slow. Gives the one that takes longest. */
export function env(): Figure[] {
  const runs = Object.entries(SHAPES).flatMap(([shape, [start, part]]) =>
    DIALECTS.filter((name) => name !== 'expand').map((dialect) => ({
      name: `${shape}, ${dialect}`,
      times: SIZES.map((size) => milliseconds(Buffer.from(start.padEnd(size, part), 'latin1'), dialect)),
    })),
  );
  const slowest = runs.toSorted((a, b) => (b.times[0] ?? 0) - (a.times[0] ?? 0)).slice(0, 1);
  return slowest.map(({ name, times }) => compared(`Slowest 500 kB env file (${name})`, times, '50 kB', 12));
}
