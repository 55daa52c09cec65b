import type { Column, Index, Model, Table } from '../types/types';
import { noBehaviours } from './behaviour-settings';
import { plainDisplay } from './display-settings';
import { nounOf, snakeCase } from './naming';

const SECRET =
  /(?:^|_)(?:password|passwd|pwd|passphrase|secret|token|(?:api|private|access)_?key|recovery_codes)(?:$|_)/;
const ABOUT_A_SECRET = /_(?:id|type|name|at|on|url|count)$/;
const LABELS = ['name', 'title', 'full_name', 'display_name', 'first_name last_name', 'label', 'subject', 'username'];
const LESSER_LABELS = ['number', 'reference', 'code', 'sku', 'email', 'slug', 'street'];

export function identifies(index: Index, columns: Column[]): boolean {
  const usable = (name: string) =>
    columns.some((column) => column.name === name && (index.primary || !column.nullable));
  return index.unique && !index.partial && index.columns.every(usable);
}

function keyOf({ indexes, columns, kind }: Table): string[] {
  if (kind === 'view') return [];
  const candidates = indexes.filter((index) => identifies(index, columns));
  const shortest = candidates.toSorted((a, b) => a.columns.length - b.columns.length)[0];
  return (candidates.find(({ primary }) => primary) ?? shortest)?.columns ?? [];
}

function isSecret({ name, kind }: Column): boolean {
  const words = snakeCase(name);
  return ['text', 'bytes', 'json', 'uuid', 'other'].includes(kind) && SECRET.test(words) && !ABOUT_A_SECRET.test(words);
}

function labelOf(table: string, columns: Column[]): string[] {
  const texts = columns.filter(({ kind, secret }) => kind === 'text' && !secret);
  const byWords = new Map(texts.map(({ name }) => [snakeCase(name), name]));
  const noun = nounOf(table);
  for (const label of [...LABELS, noun, `${noun}_name`, `${noun}_title`, `${noun}_number`, ...LESSER_LABELS]) {
    const found = label.split(' ').map((words) => byWords.get(words));
    if (found.every((name) => name !== undefined)) return found;
  }
  return [];
}

/** A column without a declared type is possible in SQLite, where dates are often declared as text too. */
export const canHoldDate = ({ kind }: Column) => ['datetime', 'date', 'text', 'other'].includes(kind);

export function stampNamed(columns: Column[], words: string): Column | undefined {
  return columns.find((column) => snakeCase(column.name) === words && canHoldDate(column));
}

function readOnlyReason({ kind }: Table, key: string[]): string | null {
  if (kind === 'view') return 'It is a view. Edit the tables that it reads from.';
  return key.length > 0 ? null : 'It has no primary key or unique key, so its rows cannot be told apart.';
}

/** A table as a model, with what its names suggest. Relations need all the models, and come later. */
export function toModel(table: Table): Model {
  const key = keyOf(table);
  // A masked key could not find its row.
  const columns = table.columns.map((column) => ({
    ...column,
    secret: (isSecret(column) && !key.includes(column.name)) || undefined,
  }));
  const deletedAt = stampNamed(columns, 'deleted_at');
  return {
    ...table,
    columns,
    key,
    indexes: table.indexes.toSorted((a, b) => Number(b.primary) - Number(a.primary) || a.name.localeCompare(b.name)),
    classes: [],
    relations: [],
    pivot: false,
    label: labelOf(table.table, columns),
    softDelete: deletedAt?.nullable && table.kind === 'table' ? deletedAt.name : null,
    createdAt: stampNamed(columns, 'created_at')?.name ?? null,
    updatedAt: stampNamed(columns, 'updated_at')?.name ?? null,
    cascadeDelete: [],
    caches: [],
    morphType: `App\\Models\\${nounOf(table.table).replace(/(?:^|_)(.)/g, (_all, letter: string) => letter.toUpperCase())}`,
    ...plainDisplay(),
    ...noBehaviours(),
    scopes: {},
    columnSets: {},
    access: null,
    readOnly: readOnlyReason(table, key),
  };
}
