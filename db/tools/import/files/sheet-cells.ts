import { jsonNumber } from '../../../base/errors/json';
import { addDays } from '../../../base/values/calendar';
import { applyMask, parseMask, type DigitMask } from './digit-masks';
import { BadField, MaskedNumber } from './table';

/** What a number format makes of a number. `digits` are those of a second, or for `padded` the least to show. */
export interface Look {
  kind: 'number' | 'padded' | 'date' | 'datetime' | 'time';
  digits?: number;
  mask?: DigitMask;
}

const NUMBER = /^-?\d+(?:\.\d+)?(?:e[+-]?\d{1,3})?$/i;
const LAST_DAY = 2_958_465;

/** Formats below 164 have no code in the file. Those from 27 are East Asian and Thai. */
function builtIn(id: number): Look['kind'] {
  const within = (...ranges: [number, number][]) => ranges.some(([from, to]) => id >= from && id <= to);
  if (id === 22 || id === 77) return 'datetime';
  if (within([18, 21], [32, 33], [45, 47], [75, 76], [78, 80])) return 'time';
  return within([14, 17], [27, 36], [50, 58], [71, 74], [81, 81]) ? 'date' : 'number';
}

export function lookOf(id: number, code: string | undefined): Look {
  if (code === undefined) return { kind: builtIn(id), digits: id === 47 ? 3 : 0 };
  if (/^00+$/.test(code)) return { kind: 'padded', digits: Math.min(code.length, 40) };
  const bare = code.slice(0, 255).replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|am\/pm/gi, '');
  const [hasClock, digits] = [/[hs]/i.test(bare), /s\.0/i.test(bare) ? 3 : 0];
  if (/[dy]/i.test(bare) || (!hasClock && /m/i.test(bare))) return { kind: hasClock ? 'datetime' : 'date', digits };
  return hasClock ? { kind: 'time', digits } : { kind: 'number', mask: parseMask(code) };
}

const two = (number: number) => String(Math.floor(number)).padStart(2, '0');

function clockOf(milliseconds: number): string {
  const [seconds, fraction] = [milliseconds / 1000, milliseconds % 1000];
  const clock = `${two(seconds / 3600)}:${two((seconds / 60) % 60)}:${two(seconds % 60)}`;
  return fraction === 0 ? clock : `${clock}.${String(fraction).padStart(3, '0')}`;
}

/** A count of days as the text of a date or a time, by arithmetic alone, so that no time zone comes into it. */
function momentOf(serial: number, { kind, digits }: Look, from1904: boolean): string | BadField {
  const unit = digits ? 1 : 1000;
  const milliseconds = Math.round((Math.abs(serial) * 86_400_000) / unit) * unit;
  const [days, clock] = [Math.floor(milliseconds / 86_400_000), milliseconds % 86_400_000];
  // A time that is too long for a duration is a date whose format hides the day.
  if (kind === 'time' && days < 1000) return `${serial < 0 ? '-' : ''}${clockOf(milliseconds)}`;
  // Spreadsheets count a 29 February 1900, which never was.
  if (serial < 0 || days > LAST_DAY || (!from1904 && (days === 60 || days === 0)))
    return new BadField(String(serial), 'is formatted as a date, but is not one.');
  const day = addDays(from1904 ? '1904-01-01' : days < 60 ? '1899-12-31' : '1899-12-30', days);
  return kind === 'date' && clock === 0 ? day : `${day} ${clockOf(clock)}`;
}

/** What a number cell holds. A whole number keeps every digit that the file has. */
export function numberCell(text: string, look: Look | undefined, from1904: boolean): unknown {
  if (!NUMBER.test(text) || !Number.isFinite(Number(text))) return text;
  if (look?.kind === 'padded' && /^\d+$/.test(text)) return text.padStart(look.digits ?? 0, '0');
  if (look && look.kind !== 'number' && look.kind !== 'padded') return momentOf(Number(text), look, from1904);
  // Spreadsheets print a double with 17 digits, so that 19.99 comes as 19.989999999999998.
  const digits = text.replace(/e.*|\D/gi, '').replace(/^0+/, '').length;
  const number = /[.e]/i.test(text) && digits <= 17 ? Number(text) : jsonNumber(text.replace(/(?<=^-?)0+(?=\d)/, ''));
  const code =
    look?.mask && applyMask(look.mask, /[.e]/i.test(text) ? String(Number(Number(text).toPrecision(15))) : text);
  return code ? new MaskedNumber(number, code) : number;
}
