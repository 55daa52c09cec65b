import { createHash } from 'node:crypto';
import * as z from 'zod';
import { fingerprint } from '../../base/sql/fragment';
import { fail } from '../../base/syntax/parse-error';
import type { Cell } from '../../base/values/types';
import type { Query } from './compile';

/** A place between two rows, and the way to read from it. */
export interface Cursor {
  backwards: boolean;
  /** Rows between the place and the start of the result, or its end if `fromEnd`. Used where there are no `values`. */
  distance: number;
  fromEnd: boolean;
  /** The sort values of the row just left behind. */
  values?: Cell[];
}

/** A cursor goes in a URL. Longer sort values are left out, and that one page is found by its distance. */
const MAX_VALUES_LENGTH = 1200;

const tagged = z.union([z.null(), z.boolean(), z.string().regex(/^(?:s.*|i-?\d+|n[\w.+-]+|b[\w-]*)$/s)]);
const encoded = z.tuple([z.string(), z.boolean(), z.int().nonnegative(), z.boolean(), z.array(tagged).nullable()]);

function tag(cell: Cell): z.infer<typeof tagged> {
  if (cell instanceof Uint8Array) return `b${Buffer.from(cell).toString('base64url')}`;
  if (cell === null || typeof cell === 'boolean') return cell;
  return `${typeof cell === 'string' ? 's' : typeof cell === 'bigint' ? 'i' : 'n'}${cell}`;
}

function untag(value: z.infer<typeof tagged>): Cell {
  if (typeof value !== 'string') return value;
  const text = value.slice(1);
  if (value.startsWith('b')) return Buffer.from(text, 'base64url');
  return value.startsWith('s') ? text : value.startsWith('i') ? BigInt(text) : Number(text);
}

/** A cursor means something only in the order that it was made for. */
function signature({ model, ordering }: Query): string {
  const keys = ordering.keys.map((key) => [
    key.column ? [key.source?.alias, key.column.name] : key.subquery || fingerprint(key.sql),
    key.descending,
  ]);
  return createHash('sha256')
    .update(JSON.stringify([model.name, keys]))
    .digest('base64url')
    .slice(0, 6);
}

export function encodeCursor(query: Query, { backwards, distance, fromEnd, values }: Cursor): string {
  const tags = values?.map(tag) ?? null;
  const fits = JSON.stringify(tags).length <= MAX_VALUES_LENGTH;
  return Buffer.from(JSON.stringify([signature(query), backwards, distance, fromEnd, fits ? tags : null])).toString(
    'base64url',
  );
}

function read(text: string): z.infer<typeof encoded> {
  try {
    return encoded.parse(JSON.parse(Buffer.from(text, 'base64url').toString()));
  } catch {
    return fail(['__cursor'], 'This is not a cursor. It may have been cut short. Start again from the first page.');
  }
}

export function decodeCursor(query: Query, text: string): Cursor {
  const [signed, backwards, distance, fromEnd, tags] = read(text);
  if (signed !== signature(query) || (tags && tags.length !== query.ordering.keys.length)) {
    fail(['__cursor'], 'This cursor belongs to another model or sort order. Start again from the first page.');
  }
  return { backwards, distance, fromEnd, values: tags?.map(untag) };
}
