import type { ValueType } from '../types';

/** The shapes of OGC's Simple Features. A shape's code in well-known binary is its place here, from 1. */
export const SHAPES = [
  'POINT',
  'LINESTRING',
  'POLYGON',
  'MULTIPOINT',
  'MULTILINESTRING',
  'MULTIPOLYGON',
  'GEOMETRYCOLLECTION',
] as const;

export type Shape = (typeof SHAPES)[number];

/** MySQL's spatial types, which arrive as bytes, and those of PostGIS, which arrive as hex. */
export function isGeometry({ kind, type, base = '' }: ValueType): boolean {
  if (kind === 'other') return /(?:^|\.)geo(?:metry|graphy)(?:\([^)]*\))?$/.test(base);
  return kind === 'bytes' && /^(?:geom(?:etry)?(?:collection)?|(?:multi)?(?:point|linestring|polygon))$/.test(type);
}

/** Well-known text, which may name its reference system as PostGIS does: `SRID=4326;POINT(3 4)`. Null for other text. */
export function splitWkt(input: unknown): { srid: number | undefined; wkt: string } | null {
  const match =
    typeof input === 'string' ? /^\s*(?:SRID\s*=\s*(\d{1,9})\s*;\s*)?(?=[A-Z]{3,}[\s(])/i.exec(input) : null;
  if (!match) return null;
  return { srid: match[1] === undefined ? undefined : Number(match[1]), wkt: match.input.slice(match[0].length) };
}
