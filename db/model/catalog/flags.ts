import { stringifyJson } from '../../base/errors/json';
import { holdsStamp, stampCast } from '../casts/declare';
import { attributeOf } from '../types/attributes';
import type { Flag } from '../types/display';
import { defineEntry, entryOf, realColumn, requireColumn } from '../types/lookup';
import type { Column, Model, Scope } from '../types/types';
import type { Applying } from './settings';

const SCOPES = { active: ['active', 'inactive'], draft: ['published', 'drafted'] } as const;

/** A later layer replaces these, and leaves alone a scope that someone has declared. */
const derived = new WeakSet<Scope>();

function declareFlag(model: Model, kind: Flag['kind'], name: string): Flag {
  const column = requireColumn(model, name);
  if (!holdsStamp(column) && column.kind !== 'boolean' && column.kind !== 'integer')
    throw new Error(`"${column.name}" is ${column.type}. A flag is a boolean, an integer or a timestamp.`);
  if (holdsStamp(column)) stampCast(column);
  return { kind, column: column.name, on: kind === 'active' || /(?<!un)publish/i.test(column.name) };
}

/** The conditions under which a column says yes, or no. NULL says no. */
function saying(column: Column, truth: boolean): unknown {
  if (holdsStamp(column)) return { null: !truth };
  if (truth) return column.kind === 'boolean' ? true : { op: '!=', value: false };
  return column.nullable ? [false, null] : false;
}

/** Runs after the casts, since a timestamp that is a flag takes true and false whether or not it is shown so. */
export function applyFlags({ model, settings, attempt }: Applying): void {
  for (const kind of ['active', 'draft'] as const) {
    const name = settings[kind];
    if (name === undefined) continue;
    attempt([kind], () => {
      const flag = declareFlag(model, kind, name);
      model.flags = [...model.flags.filter((other) => other.kind !== kind), flag];
    });
  }
  for (const flag of model.flags) {
    const column = realColumn(model, flag.column);
    if (holdsStamp(column)) column.cast ??= stampCast(column, true);
    SCOPES[flag.kind].forEach((name, index) => {
      const present = entryOf(model.scopes, name);
      if (present && !derived.has(present)) return;
      const conditions = { [attributeOf(model, column.name)]: saying(column, flag.on === (index === 0)) };
      const scope = { conditions: stringifyJson(conditions), params: [] };
      derived.add(scope);
      defineEntry(model.scopes, name, scope);
    });
  }
}
