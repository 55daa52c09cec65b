import { isDay } from '../../base/values/calendar';
import { toValue } from '../../base/values/convert';
import { digitsOf, isNumberText, spellDigits } from '../../base/values/digits';
import { readable } from '../../base/values/readable';
import type { Cast, Cell, Value, ValueType } from '../../base/values/types';
import { clockAt, readClock } from './clock';
import { pluginOf } from './declare';

type Stored = Exclude<Value, null>;

export const isValue = (value: unknown): value is Value =>
  value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);

function readDecimal(text: string, scale: number, { kind, bits }: ValueType): string | undefined {
  if (!isNumberText(text)) return undefined;
  const digits = digitsOf(text);
  if (digits.fraction.length <= scale) return spellDigits(digits, scale);
  if (kind !== 'float' || bits !== 32) return undefined;
  // A four-byte float holds 19.99 as 19.98999977…, which is that very value and no rounding of another.
  const near = Number(text).toFixed(scale);
  return Math.fround(Number(near)) === Number(text) ? spellDigits(digitsOf(near), scale) : undefined;
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

function readPlugin(cast: Cast, stored: Stored): Value | undefined {
  try {
    const shown: unknown = pluginOf(cast).read(stored);
    return isValue(shown) ? shown : undefined;
  } catch {
    return undefined;
  }
}

/** Undefined where the stored value does not fit the cast. */
function through(cast: Cast, stored: Stored, type: ValueType): Value | undefined {
  const text = String(stored);
  switch (cast.name) {
    case 'money':
      if (!isNumberText(text) || (digitsOf(text).fraction && !cast.fractions)) return undefined;
      return spellDigits(digitsOf(text, -cast.scale), cast.scale);
    case 'decimal':
      return readDecimal(text, cast.scale, type);
    case 'time':
      if (type.kind === 'integer') return (typeof stored === 'number' && clockAt(stored)) || undefined;
      return (/^\d\d:[\d:.]+$/.test(text) && readClock(text)) || undefined;
    case 'boolean':
      return typeof stored === 'boolean' ? stored : stored === 0 || stored === 1 ? stored === 1 : undefined;
    case 'stamp':
      if (cast.asStored) return stored;
      return isNumberText(text) || isDay(text.slice(0, 10)) ? true : undefined;
    case 'json':
      return isJson(text) ? stored : undefined;
    case 'html':
      return stored;
    case 'plugin':
      return readPlugin(cast, stored);
  }
}

/** A cell in its cast's form, or undefined where it does not fit. */
export function castCell(cell: Cell, type: ValueType): Value | undefined {
  const [stored, { cast }] = [toValue(cell, type), type];
  if (!cast) return stored;
  if (stored === null) return cast.name === 'stamp' && !cast.asStored ? false : null;
  return through(cast, stored, type);
}

/** A cell as commands, files and code get it: in its cast's form, or as it is stored where it has no cast or does not fit. */
export function toPrinted(cell: Cell, type: ValueType): Value {
  const shown = type.cast && castCell(cell, type);
  return shown === undefined ? toValue(cell, type) : shown;
}

/** A cell as the dashboard shows it. */
export const toShown = (cell: Cell, type: ValueType): Value => readable(toPrinted(cell, type), type);
