import { fromHex } from './convert';
import { toWkt } from './geometry/read-wkb';
import { isGeometry } from './geometry/shapes';
import type { GridValue } from './grid-types';
import type { Value, ValueType } from './types';
import { fromUnixTime } from './unix-time';

function geometryText(hex: string, { kind }: ValueType, cut: boolean): string {
  const sridFirst = kind === 'bytes';
  const bytes = fromHex(sridFirst ? hex : `0x${hex}`);
  return (bytes && toWkt(bytes, { sridFirst, cut })) ?? hex;
}

/**
 * A value as the dashboard shows it, where the one that commands print means little to a person: a Unix time as a date,
 * and a geometry as well-known text. Both forms are taken wherever a value is given.
 */
export function readable(value: Value, type: ValueType): Value;
export function readable(value: GridValue, type: ValueType): GridValue;
export function readable(value: GridValue, type: ValueType): GridValue {
  if (value === null || (type.cast && type.cast.name !== 'stamp')) return value;
  if (typeof value === 'number') return (type.unixTime && fromUnixTime(value, type.unixTime)) ?? value;
  if (typeof value === 'boolean' || !isGeometry(type)) return value;
  if (typeof value === 'string') return geometryText(value, type, false);
  return 'preview' in value ? { ...value, preview: geometryText(value.preview, type, true) } : value;
}
