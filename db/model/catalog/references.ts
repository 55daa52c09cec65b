import type { Column, Model, Origin } from '../types/types';
import { nounOf, snakeCase, withoutIdSuffix } from './naming';

/** Columns of `child` that point at a row of `parent`. */
export interface Reference {
  child: Model;
  columns: string[];
  parent: Model;
  references: string[];
  origin: Origin;
}

const nounKey = (schema: string | null, noun: string) => `${schema ?? ''}.${noun}`;

const declaredKeys = ({ foreignKeys, unenforcedKeys = [] }: Model) => [...foreignKeys, ...unenforcedKeys];

function declared(child: Model, byName: Map<string, Model>): Reference[] {
  const readable = (model: Model, names: string[]) =>
    names.every((name) => model.columns.some((column) => column.name === name));
  const found = new Map<string, Reference>();
  for (const { model, columns, references } of declaredKeys(child)) {
    const parent = byName.get(model);
    if (!parent || !readable(child, columns) || !readable(parent, references)) continue;
    // Repeated migrations leave the same constraint under several names.
    found.set(JSON.stringify([model, columns, references]), { child, columns, parent, references, origin: 'database' });
  }
  return [...found.values()];
}

/** `billing_address_id` may mean `billing_addresses`, else `addresses`. */
function guessParent(child: Model, stem: string, byNoun: Map<string, Model>): Model | undefined {
  const words = snakeCase(stem).split('_');
  const endings = words.map((_word, start) => nounOf(words.slice(start).join('_')));
  const named = endings.map((noun) => byNoun.get(nounKey(child.schema, noun))).find(Boolean);
  return named ?? (words.join('_') === 'parent' ? child : undefined);
}

function infer(child: Model, column: Column, byNoun: Map<string, Model>): Reference | null {
  const stem = withoutIdSuffix(column.name);
  // With a type beside it, the column is half of a polymorphic relation.
  if (stem === null || child.columns.some(({ name }) => snakeCase(name) === `${snakeCase(stem)}_type`)) return null;
  const parent = guessParent(child, stem, byNoun);
  const target = parent?.key.length === 1 ? parent.columns.find(({ name }) => name === parent.key[0]) : undefined;
  if (!parent || !target || target === column || target.kind !== column.kind) return null;
  return { child, columns: [column.name], parent, references: [target.name], origin: 'convention' };
}

/** Every foreign key, and every column that is named like one but has no constraint. */
export function findReferences(models: Model[]): Reference[] {
  const byName = new Map(models.map((model) => [model.name, model]));
  const tables = models.filter(({ kind, partitionOf }) => kind === 'table' && !partitionOf);
  const byNoun = new Map(tables.map((model) => [nounKey(model.schema, nounOf(model.table)), model]));

  return models.flatMap((child) => {
    const constrained = new Set(
      [...declaredKeys(child), ...(child.periodKeys ?? [])].flatMap(({ columns }) => columns),
    );
    const inferred = child.columns.flatMap((column) =>
      constrained.has(column.name) ? [] : (infer(child, column, byNoun) ?? []),
    );
    const position = ({ columns }: Reference) => child.columns.findIndex(({ name }) => name === columns[0]);
    return [...declared(child, byName), ...inferred]
      .filter(
        ({ parent }) =>
          parent.name !== child.partitionOf || child.foreignKeys.some(({ model }) => model === parent.name),
      )
      .sort((a, b) => position(a) - position(b));
  });
}
