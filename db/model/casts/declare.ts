import { suggest } from '../../base/values/suggest';
import type { Cast, Kind } from '../../base/values/types';
import type { Extensions, PluginCast } from '../types/extensions';
import type { Column } from '../types/types';
import { exponentOf } from './currencies';

export type CastSetting = string | { money: string } | { decimal: number };

const KINDS = {
  time: ['time', 'text', 'integer'],
  boolean: ['boolean', 'integer'],
  json: ['json', 'text'],
  html: ['text'],
} satisfies Record<string, Kind[]>;

/** A cast goes to the browser with its column, so a plugin's code is kept beside it. */
const plugins = new WeakMap<Cast, PluginCast>();

export const pluginOf = (cast: Cast) => plugins.get(cast) as PluginCast;

/** SQLite applications keep times in text and in integers too, where only the name tells. */
export const holdsStamp = ({ kind, name, flag }: Column) =>
  kind === 'datetime' ||
  kind === 'date' ||
  (['text', 'integer', 'other'].includes(kind) && !flag && /(?:_at|[a-z]At)$/.test(name));

export function stampCast(column: Column, asStored?: true): Cast {
  if (!column.nullable) throw new Error(`"${column.name}" cannot be NULL, so it could never be false.`);
  return { name: 'stamp', asStored };
}

function need(column: Column, cast: string, kinds: Kind[]): void {
  if (column.kind === 'other' || kinds.includes(column.kind)) return;
  throw new Error(`A ${cast} cast needs a column of ${kinds.join(' or ')}, and "${column.name}" is ${column.type}.`);
}

/** The cast that a setting asks for, if the column can have it. */
export function declareCast(setting: CastSetting, column: Column, { casts }: Extensions): Cast {
  if (typeof setting !== 'string' && 'money' in setting) {
    if (column.kind !== 'decimal' || column.scale) need(column, 'money', ['integer']);
    return { name: 'money', currency: setting.money.toUpperCase(), scale: exponentOf(setting.money) };
  }
  if (typeof setting !== 'string') {
    need(column, 'decimal', ['decimal', 'float', 'integer', 'text']);
    return { name: 'decimal', scale: setting.decimal };
  }
  if (setting === 'boolean' && holdsStamp(column)) return stampCast(column);
  if (Object.hasOwn(KINDS, setting)) {
    const name = setting as keyof typeof KINDS;
    need(column, name, KINDS[name]);
    return { name };
  }
  const plugin = Object.hasOwn(casts, setting) ? casts[setting] : undefined;
  if (!plugin) {
    const forms = new Map([
      ['money', '{"money": "EUR"}'],
      ['decimal', '{"decimal": 2}'],
    ]).get(setting);
    const advice = forms ? ` Write it as ${forms}.` : suggest(setting, [...Object.keys(KINDS), ...Object.keys(casts)]);
    throw new Error(`There is no cast "${setting}".${advice}`);
  }
  const cast: Cast = { name: 'plugin', plugin: setting };
  plugins.set(cast, plugin);
  return cast;
}
