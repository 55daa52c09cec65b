import { stringifyJson } from '../../base/errors/json';
import { isDay } from '../../base/values/calendar';
import { suggest } from '../../base/values/suggest';
import type { SampleSetting } from '../../model/catalog/definition-settings';
import { nounOf, snakeCase } from '../../model/catalog/naming';
import type { Column, Model } from '../../model/types/types';
import type { Limits } from './checks';
import { clockOf, momentSampler } from './moments';
import { knowsNumber, numberSampler } from './numbers';
import { ending, having, ruleFor, type Sampler, type Sampling } from './sampler';
import { knowsText, textSampler } from './texts';

/** States that few rows are in. */
const RARE = having(
  'deleted|banned|blocked|locked|suspended|cancell?ed|declined|rejected|failed|archived|admin|pinned',
);
const USUAL = having('active|enabled|visible|published|verified');

export const wordsOf = (model: Model, { name }: Column) => `${nounOf(model.table)}.${snakeCase(name)}`;

const isNumber = ({ kind }: Column) => ['integer', 'decimal', 'float'].includes(kind);
const isMoment = ({ kind }: Column) => kind === 'date' || kind === 'datetime';

/** A point as MySQL keeps it: a reference system, then well-known binary. */
function point({ faker }: Sampling): Uint8Array {
  const bytes = Buffer.from([0, 0, 0, 0, 1, 1, 0, 0, 0, ...new Array<number>(16).fill(0)]);
  bytes.writeDoubleLE(faker.location.longitude(), 9);
  bytes.writeDoubleLE(faker.location.latitude(), 17);
  return bytes;
}

/** By the engine's name for a type that Rowsmith passes through as text. */
const OTHER_TYPES: [RegExp, Sampler][] = [
  [/\[\]$/, () => '{}'],
  [/^(?:inet4?|cidr)$/, ({ faker }) => faker.internet.ipv4({ cidrBlock: '203.0.113.0/24' })],
  [/^inet6$/, ({ faker }) => `2001:db8::${faker.number.hex({ min: 1, max: 65_535 })}`],
  [/^macaddr$/, ({ faker }) => faker.internet.mac()],
  [/^interval/, ({ faker }) => `${faker.number.int({ min: 2, max: 30 })} days`],
  [/^money$/, ({ faker }) => String(faker.number.int({ min: 1, max: 200 }))],
  [/^(?:tsvector|ltree)$/, ({ faker }) => faker.lorem.word()],
  [/^xml$/, ({ faker }) => `<note>${faker.lorem.word()}</note>`],
  [/^point$/, ({ faker }) => `(${faker.location.longitude()},${faker.location.latitude()})`],
  [/range$/, () => 'empty'],
];

function bytesSampler({ type, length = 16 }: Column): Sampler | null {
  if (/^(?:point|geometry)$/.test(type)) return point;
  if (!/blob|binary|bytea/.test(type)) return null;
  const size = type.startsWith('binary') ? length : Math.min(length, 16);
  return ({ faker }) => faker.string.hexadecimal({ length: size * 2 });
}

/** Null where nothing is known of the type. `loose` is for an engine whose columns take any value. */
export function samplerFor(words: string, column: Column, limits: Limits, loose: boolean): Sampler | null {
  const { kind, flag } = column;
  const members = (limits.values ?? column.values)?.filter((value) => !limits.excluded?.includes(value));
  if (members?.length && kind === 'set') return ({ faker }) => faker.helpers.arrayElements(members).join();
  if (members?.length) return ({ faker }) => faker.helpers.arrayElement(members);
  if (kind === 'boolean' || flag || (kind === 'integer' && /\.(?:is|has|can)_|\.active$/.test(words))) {
    const chance = RARE.test(words) ? 0.1 : USUAL.test(words) ? 0.85 : 0.5;
    return ({ faker }) => faker.datatype.boolean(chance);
  }
  if (kind === 'json' || limits.json)
    return ({ faker }) => stringifyJson({ [faker.company.buzzNoun()]: faker.company.buzzAdjective() });
  if (isNumber(column)) return numberSampler(words, column, limits);
  if (isMoment(column)) return momentSampler(words, column, limits);
  if (kind === 'time') return clockOf;
  if (kind === 'uuid') return ({ faker }) => faker.string.uuid();
  if (kind === 'bytes') return bytesSampler(column);
  if (kind === 'other' && !loose) return ruleFor(OTHER_TYPES, column.type) ?? null;
  // SQLite's dates are often declared as text.
  if (loose && ending('at|on|date').test(words) && (column.length ?? 19) >= 19)
    return momentSampler(words, { ...column, kind: words.endsWith('at') ? 'datetime' : 'date' }, limits);
  return textSampler(words, column, limits);
}

/** Whether a sample is more believable than what the database would put there: its default, or NULL. */
export function isWorthFilling(words: string, column: Column): boolean {
  const { kind, nullable, default: fallback } = column;
  if (fallback === null && !nullable) return true;
  if (['bytes', 'other', 'json'].includes(kind) || (nullable && RARE.test(words))) return false;
  if (fallback === null) return !ending('id|by|token').test(words);
  if (isNumber(column)) return Boolean(column.flag) || knowsNumber(words);
  return kind === 'text' ? knowsText(words) : ['enum', 'set', 'boolean'].includes(kind);
}

function fakerMethod({ faker }: Pick<Sampling, 'faker'>, path: string): () => unknown {
  const methods = new Map<string, () => unknown>(
    Object.entries(faker).flatMap(([module, members]: [string, object]) =>
      Object.entries(module === 'fakerCore' ? {} : members)
        .filter(([, member]) => typeof member === 'function')
        .map(([name, member]) => [`${module}.${name}`, member as () => unknown] as const),
    ),
  );
  const method = methods.get(path);
  if (!method) throw new Error(`Faker has no method "${path}".${suggest(path, methods.keys())}`);
  return method;
}

function betweenSampler(column: Column, ends: (string | number)[]): Sampler {
  const [least, most] = ends.map((end) => ({ value: String(end), strict: false }));
  const read = (end: string | number) =>
    isNumber(column) ? Number(end) : isDay(String(end)) ? Date.parse(String(end)) : NaN;
  const [from = NaN, to = NaN] = ends.map(read);
  if (!(from <= to))
    throw new Error(
      `"between" takes two ${isNumber(column) ? 'numbers' : 'days such as "2024-03-10"'}, the lower first.`,
    );
  return (isNumber(column) ? numberSampler : momentSampler)('', column, { least, most }, true);
}

/** What a column's `seed` setting asks for. */
export function customSampler(
  setting: Exclude<SampleSetting, false>,
  column: Column,
  faker: Sampling['faker'],
): Sampler {
  if (typeof setting !== 'string') {
    const { oneOf, between, value } = setting;
    if (between) return betweenSampler(column, between);
    return oneOf ? () => faker.helpers.arrayElement(oneOf) : () => value;
  }
  const method = fakerMethod({ faker }, setting);
  return () => {
    const value = method();
    if (value instanceof Date)
      return value
        .toISOString()
        .slice(0, column.kind === 'date' ? 10 : 19)
        .replace('T', ' ');
    if (typeof value === 'string' && column.kind === 'text')
      return Array.from(value).slice(0, column.length).join('').trimEnd();
    return typeof value === 'number' && column.kind === 'decimal' ? value.toFixed(column.scale ?? 2) : value;
  };
}
