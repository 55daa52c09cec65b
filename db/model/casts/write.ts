import { messageOf, RowsmithError } from '../../base/errors/errors';
import { isExactNumber, isObject, stringifyJson } from '../../base/errors/json';
import { digitsOf, isNumberText, sameNumber, spellDigits } from '../../base/values/digits';
import { quoted, TRUTHS } from '../../base/values/input';
import type { Cast, ValueType } from '../../base/values/types';
import { readClock, secondsAt } from './clock';
import { pluginOf } from './declare';
import { castCell, isValue } from './read';

/** A single value in any of the public forms as text, or null for anything else. */
export function inputText(input: unknown): string | null {
  if (isExactNumber(input)) return input.value;
  return input !== null && (isValue(input) || typeof input === 'bigint') ? String(input) : null;
}

export const truthOf = (input: unknown) => TRUTHS.get(inputText(input) ?? '');

type Refuse = (reason: string) => never;

function writeNumber(text: string, cast: Cast & { name: 'money' | 'decimal' }, refuse: Refuse): string {
  if (!isNumberText(text)) refuse('is not a number.');
  const isMoney = cast.name === 'money';
  if (digitsOf(text).fraction.length > cast.scale && !(isMoney && cast.fractions))
    refuse(`would be rounded: ${isMoney ? cast.currency : 'the cast'} has ${cast.scale || 'no'} decimal places.`);
  return isMoney ? spellDigits(digitsOf(text, cast.scale)) : spellDigits(digitsOf(text), cast.scale);
}

function writeTime(text: string, { kind }: ValueType, refuse: Refuse): string | number {
  const clock = readClock(text) ?? refuse('is not a time of day. Write it as 14:30:00.');
  if (kind !== 'integer') return clock;
  return clock.includes('.') ? refuse('would be rounded: the column keeps whole seconds.') : secondsAt(clock);
}

function writePlugin(input: unknown, text: string, cast: Cast & { name: 'plugin' }, type: ValueType, refuse: Refuse) {
  let stored: unknown;
  try {
    stored = pluginOf(cast).write(isValue(input) && input !== null ? input : text);
  } catch (error) {
    // A plugin's message may repeat the value.
    refuse(`is refused by the cast "${cast.plugin}"${type.secret ? '.' : `: ${messageOf(error)}`}`);
  }
  if (!isValue(stored)) return refuse(`got no value from the cast "${cast.plugin}".`);
  const back = String(castCell(stored, type));
  const rounded = isNumberText(text) && isNumberText(back) && !sameNumber(text, back);
  return rounded ? refuse(`would be rounded by the cast "${cast.plugin}".`) : stored;
}

/**
 * A value in its cast's form as the column is to hold it, in one of the public forms. What depends on the write itself
 * is left to the caller: the time of a stamp, and sanitising.
 */
export function toStored(input: unknown, type: ValueType): unknown {
  const { cast } = type;
  if (!cast || input === null || cast.name === 'stamp' || cast.name === 'html') return input;
  const refuse: Refuse = (reason) => {
    throw new RowsmithError('INVALID_VALUE', `${type.secret ? 'The value' : quoted(input)} ${reason}`);
  };
  const isDocument = isObject(input) || Array.isArray(input);
  const text = cast.name === 'json' && isDocument ? stringifyJson(input) : inputText(input);
  if (text === null) return refuse('is not a single value.');
  switch (cast.name) {
    case 'money':
    case 'decimal':
      return writeNumber(text.trim(), cast, refuse);
    case 'time':
      return writeTime(text, type, refuse);
    case 'boolean':
      return truthOf(input) ?? refuse('is not true or false.');
    case 'json':
      return castCell(text, type) === undefined
        ? refuse('is not valid JSON. Text inside JSON needs its double quotes.')
        : text;
    case 'plugin':
      return writePlugin(input, text, cast, type, refuse);
  }
}

/** The ways that a text column may spell a stored value and still show the same, shortest first. */
export function spellingsOf(stored: unknown, { cast, kind }: ValueType): unknown[] {
  if (typeof stored !== 'string' || (kind !== 'text' && kind !== 'time')) return [stored];
  if (cast?.name === 'time') return /^\d\d:\d\d:00$/.test(stored) ? [stored.slice(0, 5), stored] : [stored];
  if (cast?.name !== 'decimal') return [stored];
  const digits = digitsOf(stored);
  return [...new Set(Array.from({ length: cast.scale + 1 }, (_, places) => spellDigits(digits, places)))];
}
