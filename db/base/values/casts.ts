import { isGeometry } from './geometry/shapes';
import type { Cast, ValueType } from './types';

/** A cast in a few words, as a heading shows it. */
function castLabel(cast: Cast): string {
  if (cast.name === 'money') return `money ${cast.currency}`;
  if (cast.name === 'decimal') return `decimal ${cast.scale}`;
  return cast.name === 'plugin' ? cast.plugin : cast.name === 'stamp' ? 'boolean' : cast.name;
}

function castShape(cast: Cast, { length, nullable }: ValueType & { nullable?: boolean }) {
  switch (cast.name) {
    case 'money':
      return { kind: 'decimal', scale: cast.fractions ? undefined : cast.scale } as const;
    case 'decimal':
      return { kind: 'decimal', scale: cast.scale } as const;
    case 'stamp':
      return { kind: 'boolean', nullable: nullable && false } as const;
    case 'html':
      return { kind: 'text', length } as const;
    default:
      return { kind: cast.name === 'plugin' ? 'text' : cast.name } as const;
  }
}

const UNSHAPED = { flag: undefined, values: undefined, length: undefined, precision: undefined, bits: undefined };

/** A type as people see it through its cast: for headings, editors and files, and never for SQL. */
export function shownType<Type extends ValueType>(type: Type): Type {
  const { cast } = type;
  if (!cast && isGeometry(type)) return { ...type, kind: 'other' };
  if (!cast || (cast.name === 'stamp' && cast.asStored)) return type;
  return { ...type, ...UNSHAPED, ...castShape(cast, type), type: castLabel(cast) };
}
