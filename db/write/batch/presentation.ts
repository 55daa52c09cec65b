import { stringifyJson } from '../../base/errors/json';
import { Sql } from '../../base/sql/fragment';
import { toValue } from '../../base/values/convert';
import { quoted } from '../../base/values/input';
import type { Cell, ValueType } from '../../base/values/types';
import { inline } from '../../engine/contract/render';
import { toShown } from '../../model/casts/read';
import type { Catalog } from '../../model/catalog/catalog';
import type { Model } from '../../model/types/types';
import { toGridValue } from '../../read/query/grid-values';
import { picker, type Batch } from './batch';
import type { WriteTarget } from './fit';
import { statementsOf } from './statements';
import type { Sample } from './tally';
import type { Difference } from './types';

const MAX_STATEMENTS = 40;
const MAX_VALUE_LENGTH = 300;

/** Nothing is known of a column that has been dropped since, so it could have been a secret. */
const UNKNOWN: ValueType = { kind: 'other', type: '', secret: true };

function typesOf(model: Model | undefined, names: string[]): ValueType[] {
  return names.map((name) => model?.columns.find((column) => column.name === name) ?? UNKNOWN);
}

/** A key's cells by column name. */
export function namedKey(model: Model | undefined, key: string[], cells: Cell[]) {
  const types = typesOf(model, key);
  return Object.fromEntries(key.map((name, index) => [name, toValue(cells[index] ?? null, types[index])]));
}

/** "Row id 5", for a message. */
export function rowName(key: Record<string, unknown>): string {
  return `Row ${Object.entries(key)
    .map(([name, value]) => `${name} ${typeof value === 'string' ? value : stringifyJson(value)}`)
    .join(', ')}`;
}

/** `email "a@example.test"`, or several of those. A name may be an index's expression. */
export function describeKey(model: Model, names: string[], cells: Cell[] | null): string {
  const parts = names.map((name, index) => {
    const column = model.columns.find((candidate) => candidate.name === name);
    const isSecret = column ? column.secret : model.columns.some((one) => one.secret && name.includes(one.name));
    return isSecret
      ? `this ${name}`
      : `${name} ${quoted(toShown(cells?.[index] ?? null, column ?? { kind: 'other', type: '' }))}`;
  });
  return parts.join(' and ');
}

/** A batch for the browser: huge values cut short, secrets masked. */
export function toDifference(batch: Batch, model: Model | undefined): Difference {
  const { operation, key, beforeColumns, cause } = batch;
  const columns = operation === 'delete' ? beforeColumns : batch.afterColumns;
  const types = typesOf(model, columns);
  const show = (cells: Cell[]) => types.map((type, index) => toGridValue(cells[index] ?? null, type));
  const keyed = operation !== 'insert' || key.every((name) => columns.includes(name));
  const [old, keyOf] = [picker(beforeColumns, columns), picker(operation === 'insert' ? columns : beforeColumns, key)];
  const rows = batch.rows.map(([before, after]) => ({
    key: keyed ? namedKey(model, key, keyOf(operation === 'insert' ? after : before)) : null,
    before: operation === 'insert' ? null : show(old(before)),
    after: operation === 'delete' ? null : show(after),
  }));
  // A copy, since the start of a huge text would keep all of it in memory.
  return structuredClone({ model: batch.model, operation, cause, columns, rows });
}

function discreet(statement: Sql): Sql {
  return new Sql(
    statement.parts.map((part) => {
      if (typeof part === 'string' || !('value' in part) || part.value === null) return part;
      if (part.secret) return { value: '••••••••' };
      const { value } = part;
      const long = (typeof value === 'string' || value instanceof Uint8Array) && value.length > MAX_VALUE_LENGTH;
      return long ? { value: `${String(toValue(value.slice(0, MAX_VALUE_LENGTH)))}…` } : part;
    }),
  );
}

/** The statements for the sampled rows, in the order of writing. */
export function sampleStatements(samples: Sample[], catalog: Catalog, target: WriteTarget): string[] {
  const shown = samples.flatMap(({ batches, shown: count, total }) =>
    batches.map((read, index) => {
      const batch = read();
      const texts = Array.from(statementsOf(catalog.model(batch.model), batch, target), (statement) =>
        structuredClone(`${inline(discreet(statement), target.dialect)};`),
      );
      const more =
        index === batches.length - 1 && total > count
          ? `\n-- and ${(total - count).toLocaleString('en')} more rows in the same way`
          : '';
      return { rank: batch.rank, texts: texts.map((text, at) => (at === texts.length - 1 ? text + more : text)) };
    }),
  );
  const statements = shown.sort((a, b) => a.rank - b.rank).flatMap(({ texts }) => texts);
  const left = statements.length - MAX_STATEMENTS;
  return left > 0 ? [...statements.slice(0, MAX_STATEMENTS), `-- and ${left} more statements`] : statements;
}
