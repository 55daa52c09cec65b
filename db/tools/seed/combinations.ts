import type { Faker } from '@faker-js/faker';
import type { Cell } from '../../base/values/types';

function greatestDivisor(a: bigint, b: bigint): bigint {
  return b === 0n ? a : greatestDivisor(b, a % b);
}

/** Every way to take one item from each list, once, in a scattered order, and without listing them first. */
export function* combinations(lists: Cell[][][], faker: Faker): Generator<Cell[], undefined> {
  const sizes = lists.map(({ length }) => BigInt(length));
  const total = sizes.reduce((product, size) => product * size, 1n);
  if (total === 0n) return;
  // Steps that share no divisor with the total reach every place before they return to the first.
  let step = faker.number.bigInt({ min: total / 4n, max: total }) + 1n;
  while (greatestDivisor(step, total) !== 1n) step++;
  const start = faker.number.bigInt({ min: 0n, max: total });
  for (let count = 0n; count < total; count++) {
    let place = (start + count * step) % total;
    yield sizes.flatMap((size, at) => {
      const item = lists[at]?.[Number(place % size)] ?? [];
      place /= size;
      return item;
    });
  }
}
