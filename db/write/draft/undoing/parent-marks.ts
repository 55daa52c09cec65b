// A number can come to mean another row: a database is re-created, a table is truncated, SQLite gives an id out again.
// So the journal keeps a few hashed values of each parent, by which an undo knows it.
import type { Cell } from '../../../base/values/types';
import type { TableIdentity } from '../../../engine/contract/safeguards';
import { realColumn } from '../../../model/types/lookup';
import type { Column, Model } from '../../../model/types/types';
import { hashCells } from '../../batch/hash';
import type { Link } from '../../batch/links';
import type { Mark } from '../../batch/undo-notes';
import { perDraft } from '../behaviour';
import type { Draft } from '../draft';

const MOST_MARKS = 5;
const ORDER: Mark['kind'][] = ['lasting', 'unique', 'naming'];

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
  const isUniqueAlone = (name: string) => parent.indexes.some((index) => index.unique && index.columns.join() === name);
  // A slug follows the name that it is made of, so the two changing together tell no more than one.
  const isSlug = (name: string) => (name === parent.slug?.column || name === 'slug') && !parent.label.includes(name);
  const kindOf = ({ name }: Column): Mark['kind'] => {
    if (name === parent.createdAt || parent.identifiers.some(({ column }) => column === name)) return 'lasting';
    if (isSlug(name)) return 'plain';
    if (isUniqueAlone(name)) return 'unique';
    return unique.includes(name) || parent.label.includes(name) ? 'naming' : 'plain';
  };
  const marks = parent.columns
    .filter(
      ({ name, generated, stampedOnUpdate }) => !moving.includes(name) && generated === undefined && !stampedOnUpdate,
    )
    .filter(({ secret, kind }) => !secret && kind !== 'bytes' && kind !== 'json')
    .map((column) => ({ column: column.name, kind: kindOf(column) }));
  const telling = marks
    .filter(({ kind }) => kind !== 'plain')
    .sort((a, b) => ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind));
  return (telling.length > 0 ? telling : marks).slice(0, MOST_MARKS);
}

/** By its text, without what a change of the column's type may add to a number or a time. */
export function hashMark(cell: Cell): number {
  if (cell === null) return 0;
  const text = String(cell).replace(/(?<=:\d\d(?:\.\d+)?)[+-]\d\d(?::\d\d)?$/, '');
  return hashCells([text.replace(/\.0+$/, '')]).low >>> 4 || 1;
}

/** Whether a table is the one that it was. It is `unsure` where the engine cannot tell. */
export function compareTables(then: TableIdentity | null, now: TableIdentity | null): 'same' | 'unsure' | 'replaced' {
  if (!then || !now) return 'unsure';
  if (then.id !== now.id) return 'replaced';
  return then.schemaVersion === now.schemaVersion ? 'same' : 'unsure';
}

/**
 * Whether the row that now has a parent's number is that parent. In a table that is still the same one, an edit is the
 * likelier cause of a difference. In one that has been replaced, another row is.
 */
export function judgeParent(
  marks: Mark[],
  then: number[],
  now: number[],
  table: ReturnType<typeof compareTables>,
): 'same' | 'doubtful' | 'other' {
  const known = marks.map(({ kind }, at) => ({ kind, kept: then[at] === now[at] })).filter((_, at) => then[at] !== 0);
  const count = (kept: boolean, ...kinds: Mark['kind'][]) =>
    known.filter((mark) => mark.kept === kept && (kinds.length === 0 || kinds.includes(mark.kind))).length;
  const [kept, changed] = [count(true), count(false)];
  if (changed === 0) return table === 'replaced' && kept === 0 && now.some((hash) => hash !== 0) ? 'other' : 'same';

  const [namesKept, namesChanged] = [count(true, 'unique', 'naming'), count(false, 'unique', 'naming')];
  // A seeder that runs again makes the same rows at another time.
  if (count(false, 'lasting') > 0) return namesKept > 0 && namesChanged === 0 ? 'doubtful' : 'other';
  if (count(true, 'unique') > 0) return 'same';
  if (table === 'replaced') return 'other';
  if (kept > changed) return table === 'same' ? 'same' : 'doubtful';
  if (count(true, 'lasting') > 0) return table === 'same' && changed === 1 ? 'same' : 'doubtful';
  // One edit can explain one name.
  return table === 'unsure' || (namesChanged > 1 && namesKept === 0) ? 'other' : 'doubtful';
}
