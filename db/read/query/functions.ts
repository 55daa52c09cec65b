import { RowsmithError } from '../../base/errors/errors';
import { raw, sql } from '../../base/sql/fragment';
import { AGGREGATES, DATE_PARTS, type Aggregate, type DatePart } from '../../base/syntax/parse-expression';
import { suggest } from '../../base/values/suggest';
import type { Kind, ValueType } from '../../base/values/types';
import type { Dialect } from '../../engine/contract/dialect';
import type { Term } from './scope';

export const INTEGER: ValueType = { kind: 'integer', type: '' };

const NUMBERS: Kind[] = ['integer', 'decimal', 'float'];
const PART_KINDS: Record<DatePart, Kind> = { DATE: 'date', MONTH: 'text', YEAR: 'integer' };

function refuse(message: string): never {
  throw new RowsmithError('INVALID_QUERY', message);
}

function checkKind(name: string, { type, column }: Term, kinds: Kind[], wanted: string): void {
  if (type.kind !== 'other' && !kinds.includes(type.kind)) {
    refuse(`${name} needs ${wanted}, and ${column ? `"${column.name}"` : 'this'} is ${type.type || type.kind}.`);
  }
}

function datePart(name: DatePart, argument: Term, dialect: Dialect): Term {
  checkKind(name, argument, dialect.looseTypes ? ['date', 'datetime', 'text'] : ['date', 'datetime'], 'a date');
  const { source, aggregate } = argument;
  return {
    sql: dialect.datePart(name, argument),
    type: { kind: PART_KINDS[name], type: '' },
    nullable: true,
    source,
    aggregate,
  };
}

function aggregate(name: Aggregate, distinct: boolean, argument: Term, dialect: Dialect): Term {
  if (argument.aggregate) refuse('An aggregate cannot hold another.');
  const call = sql`${raw(name)}(${raw(distinct ? 'DISTINCT ' : '')}${dialect.comparable(argument)})`;
  const { kind, scale, secret, type, base, zoned, unixTime, values, cast } = argument.type;
  // Sums and averages of stored values mean something only in a cast that is a number itself.
  const numeric = cast?.name === 'money' || cast?.name === 'decimal' ? cast : undefined;
  if (name === 'COUNT') return { sql: call, type: INTEGER, nullable: false, aggregate: true };
  if (name === 'MIN' || name === 'MAX') {
    checkKind(name, argument, [...NUMBERS, 'text', 'enum', 'date', 'datetime', 'time'], 'values that have an order');
    const kept = cast?.name === 'stamp' ? undefined : cast;
    return {
      sql: call,
      type: { kind, scale, secret, type, base, zoned, unixTime, values, cast: kept },
      nullable: true,
      aggregate: true,
    };
  }
  checkKind(name, argument, NUMBERS, 'a number');
  if (name === 'AVG') {
    return {
      sql: call,
      type: {
        kind: kind === 'integer' ? 'decimal' : kind,
        type: '',
        cast: cast?.name === 'money' ? { ...cast, fractions: true } : undefined,
      },
      nullable: true,
      aggregate: true,
    };
  }
  // Where decimals are kept as floats, 0.1 + 0.2 needs rounding to be 0.3.
  const inexact = dialect.looseTypes && kind === 'decimal' && Boolean(scale);
  const sum = inexact ? sql`ROUND(${call}, ${raw(scale ?? 0)})` : call;
  return { sql: sum, type: { kind, scale, type: '', base, cast: numeric }, nullable: true, aggregate: true };
}

/** One of the few functions that a document may call. They are looked up, never pasted into SQL. */
export function applyFunction(
  call: { name: string; distinct: boolean; argument: string },
  resolveArgument: () => Term,
  dialect: Dialect,
): Term {
  if (call.name === 'COUNT' && call.argument === '*' && !call.distinct) {
    return { sql: sql`COUNT(*)`, type: INTEGER, nullable: false, aggregate: true };
  }
  const part = DATE_PARTS.find((name) => name === call.name);
  if (part) return call.distinct ? refuse(`${part} takes no DISTINCT.`) : datePart(part, resolveArgument(), dialect);
  const name = AGGREGATES.find((known) => known === call.name);
  if (name) return aggregate(name, call.distinct, resolveArgument(), dialect);
  const known = [...AGGREGATES, ...DATE_PARTS];
  return refuse(
    `There is no function ${call.name}.${suggest(call.name, known)} The functions are ${known.join(', ')}.`,
  );
}
