import { expect, test } from 'vitest';
import { readable } from '../readable';
import { withSrid } from './srid';

// The hex is what PostGIS gives for each text.
const PLAIN = '010100000000000000000008400000000000001040';
const ON_EARTH = '0101000020E610000000000000000008400000000000001040';
const CURVE =
  '01080000000300000000000000000000000000000000000000000000000000F03F000000000000F03F00000000000000400000000000000000';

test.each([
  ['POINT(3 4)', PLAIN],
  ['SRID=4326;POINT(3 4)', ON_EARTH],
  [
    'LINESTRING Z (0 0 1,1 1 2)',
    '01020000800200000000000000000000000000000000000000000000000000F03F000000000000F03F000000000000F03F0000000000000040',
  ],
  ['POINT EMPTY', '0101000000000000000000F87F000000000000F87F'],
  [CURVE, CURVE],
])("PostGIS's hex is shown as %s", (text, hex) =>
  expect(readable(hex, { kind: 'other', type: 'geometry', base: 'geometry' })).toBe(text),
);

test('an SRID is put into the hex, and taken out', () =>
  expect([withSrid(PLAIN, 4326), withSrid(ON_EARTH, 0)]).toEqual([ON_EARTH, PLAIN]));
