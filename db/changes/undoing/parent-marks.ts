// A number can come to mean another row: a database is re-created, a table is truncated, SQLite gives an id out again.
// So the journal keeps a few hashed values of each parent, by which an undo knows it.
import { perDraft } from '../../behaviours/behaviour';
import { realColumn } from '../../catalog/lookup';
import type { Column, Model } from '../../catalog/types';
import type { TableIdentity } from '../../dialects/safeguards';
import type { Cell } from '../../values/types';
import type { Draft } from '../draft';
import { hashCells } from '../hash';
import type { Link } from '../links';
import type { Mark } from './types';

const MOST_MARKS = 5;

const identities = perDraft(() => new Map<string, TableIdentity | null>());

export async function identityOf(draft: Draft, model: Model): Promise<TableIdentity | null> {
  const known = identities(draft);
  if (!known.has(model.name))
    known.set(model.name, await draft.writes.safeguards.identify(draft.session, model, draft.info));
  return known.get(model.name) ?? null;
}

/** None where the child holds something other than a number, such as a UUID or a code, which itself says who is meant. */
export function marksOf({ parent, references }: Link): Mark[] {
  if (!references.some((name) => realColumn(parent, name).kind === 'integer')) return [];
  const moving = [parent.updatedAt, parent.softDelete, ...parent.caches.map(({ column }) => column), ...references];
  const unique = parent.indexes.flatMap((index) => (index.unique ? index.columns : []));
  const kindOf = ({ name }: Column): Mark['kind'] => {
    if (name === parent.createdAt || parent.identifiers.some(({ column }) => column === name)) return 'lasting';
    return unique.includes(name) || parent.label.includes(name) ? 'naming' : 'plain';
  };
  const marks = parent.columns
    .filter(
      ({ name, generated, stampedOnUpdate }) => !moving.includes(name) && generated === undefined && !stampedOnUpdate,
    )
    .filter(({ secret, kind }) => !secret && kind !== 'bytes' && kind !== 'json')
    .map((column) => ({ column: column.name, kind: kindOf(column) }));
  const telling = marks.filter(({ kind }) => kind !== 'plain').sort((a, b) => a.kind.localeCompare(b.kind));
  return (telling.length > 0 ? telling : marks).slice(0, MOST_MARKS);
}

/** By its text, so that it outlasts a change of the column's type. */
export const hashMark = (cell: Cell) =>
  cell === null ? 0 : hashCells([String(cell).replace(/\.0+$/, '')]).low >>> 4 || 1;

/** Whether the row that now has a parent's number is that parent. `sameTable` is true if the table has not been replaced. */
export function judgeParent(
  marks: Mark[],
  then: number[],
  now: number[],
  sameTable: boolean,
): 'same' | 'doubtful' | 'other' {
  const compared = marks
    .map(({ kind }, at) => ({ kind, differs: then[at] !== now[at], wasSet: then[at] !== 0 }))
    .filter(({ differs, wasSet }) => differs || wasSet);
  const differing = compared.filter(({ differs }) => differs);
  if (differing.length === 0) return 'same';
  const named = compared.filter(({ kind }) => kind !== 'lasting');
  const keepsAName = named.some(({ differs }) => !differs);
  if (differing.some(({ kind, wasSet }) => kind === 'lasting' && wasSet))
    // A seeder that runs again makes the same rows at another time.
    return named.length > 0 && named.every(({ kind, differs }) => kind === 'naming' && !differs) ? 'doubtful' : 'other';
  if (!sameTable) return 'other';
  if (keepsAName || compared.some(({ kind, differs }) => kind === 'lasting' && !differs)) return 'same';
  // One edit can explain one value.
  return differing.filter(({ kind, wasSet }) => kind === 'naming' && wasSet).length > 1 ? 'other' : 'doubtful';
}
