import type { Cell } from '../../../base/values/types';
import { realColumn } from '../../../model/types/lookup';
import type { Column } from '../../../model/types/types';
import { idOf } from '../../batch/batch';
import type { Link } from '../../batch/links';
import { ownRows } from '../../batch/own-rows';
import { perDraft } from '../behaviour';
import type { DraftBase } from '../boundary';
import { Matcher } from '../matcher';

type Target = Pick<Link, 'parent' | 'references' | 'constrained'>;

const matchers = perDraft(() => new Map<string, Matcher>());

/** Without a foreign key, a child's column may be of another type, and hold what its parent's could not be compared with. */
export function isComparable(cell: Cell, { kind }: Column): boolean {
  if (kind === 'integer') return /^-?\d{1,19}$/.test(String(cell));
  return kind !== 'uuid' || /^[\da-f]{8}(?:-?[\da-f]{4}){3}-?[\da-f]{12}$/i.test(String(cell));
}

/** A number, as text where it is compared with text. */
export const comparableAs = (cell: Cell, { kind }: Column): Cell =>
  kind === 'text' && (typeof cell === 'bigint' || typeof cell === 'number') ? String(cell) : cell;

/** The tuples that point at something, each once. */
export function pointers(tuples: (Cell[] | undefined)[]): Cell[][] {
  const pointing = tuples.filter((tuple): tuple is Cell[] => tuple !== undefined && !tuple.includes(null));
  return [...new Map(pointing.map((tuple) => [idOf(tuple), tuple])).values()];
}

/** For each tuple: what its parent holds in `wanted`, null where it has none, and undefined where that is not certain. */
export async function findParents(
  draft: DraftBase,
  { parent, references, constrained }: Target,
  given: Cell[][],
  wanted: string[],
): Promise<(Cell[] | null | undefined)[]> {
  const model = constrained ? ownRows(parent) : parent;
  const id = JSON.stringify([parent.name, references, constrained, wanted]);
  const matcher = matchers(draft).get(id) ?? new Matcher(draft, model, references, { read: wanted });
  matchers(draft).set(id, matcher);
  const columns = references.map((name) => realColumn(parent, name));
  const tuples = given.map((tuple) => {
    const comparable = tuple.every((cell, at) => isComparable(cell, columns[at] as Column));
    return comparable ? tuple.map((cell, at) => comparableAs(cell, columns[at] as Column)) : null;
  });
  const { rows } = await matcher.find(tuples);
  const results = rows.map(
    (found, at) =>
      found?.[0]?.slice(0, wanted.length) ?? (tuples[at] && !parent.unseen?.includes('rows') ? null : undefined),
  );
  // The engine may take as equal what we could not pair up, such as a CHAR and the same text without its padding.
  const missing = [...tuples.entries()].filter((entry): entry is [number, Cell[]] => results[entry[0]] === null);
  const exists = async (some: typeof missing) =>
    (await draft.read.count(
      model,
      references,
      some.map(([, tuple]) => tuple),
    )) > 0;
  for (const one of (await exists(missing)) ? missing : []) if (await exists([one])) results[one[0]] = undefined;
  return results;
}
