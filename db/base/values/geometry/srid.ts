import { toHex } from '../convert';
import type { Cell } from '../types';

/** In PostGIS's hex, the digit of a shape's code that has the bit for "an SRID follows", and where that SRID starts. */
const [FLAGS, HAS_SRID, HEAD] = [8, 2, 10];

/** A stored geometry, as MySQL's bytes or PostGIS's little-endian hex, with the same coordinates in another system. */
export function withSrid(geometry: Cell, srid: number): Cell {
  const number = new Uint8Array(4);
  new DataView(number.buffer).setUint32(0, srid, true);
  if (geometry instanceof Uint8Array) return Buffer.concat([number, geometry.subarray(4)]);
  if (typeof geometry !== 'string' || !geometry.startsWith('01')) return geometry;
  const old = parseInt(geometry.charAt(FLAGS), 16);
  const flags = (srid === 0 ? old & ~HAS_SRID : old | HAS_SRID).toString(16).toUpperCase();
  const body = geometry.slice(old & HAS_SRID ? HEAD + 8 : HEAD);
  return `${geometry.slice(0, FLAGS)}${flags}${geometry.charAt(FLAGS + 1)}${srid === 0 ? '' : toHex(number)}${body}`;
}
