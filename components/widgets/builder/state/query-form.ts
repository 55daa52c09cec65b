import { isObject, isSame, objectOf, own, patched, type Json, type JsonObject } from './document';
import { readJoins, writeJoins, type Join } from './joins';
import type { Places } from './places';
import { readTree } from './read-tree';
import { newGroup, type Group } from './tree';
import { writeTree } from './write-tree';

/** The keys of a document that shape its result. All the others filter. */
const CLAUSE_KEYS = [
  '__joins',
  '__select',
  '__columns',
  '__groupBy',
  '__having',
  '__orderBy',
  '__inOrder',
  '__with',
  '__withCount',
  '__trashed',
  '__limit',
  '__offset',
  '__paginate',
  '__page',
  '__cursorPaginate',
  '__cursor',
] as const;

export type ClauseKey = (typeof CLAUSE_KEYS)[number];

interface Part<T> {
  value: T;
  places: Places;
}

/**
 * The state of the builder: the condition document, and three parts of it as editable trees. A tree can hold half-filled
 * rows, which the document cannot. An edit rewrites only its own part of the document, so the rest keeps the user's
 * spelling. A part's value is null when the builder has no controls for what the document has there.
 */
export interface QueryForm {
  document: JsonObject;
  where: Part<Group>;
  having: Part<Group | null>;
  joins: Part<Join[] | null>;
}

export interface Edit {
  where?: Group;
  having?: Group;
  joins?: Join[];
  /** Keys to set as they are, or to remove. */
  keys?: Partial<Record<ClauseKey, Json | undefined>>;
}

function isClause([key]: [string, Json]): boolean {
  return (CLAUSE_KEYS as readonly string[]).includes(key);
}

function filterOf(document: JsonObject): JsonObject {
  return objectOf(Object.entries(document).filter((entry) => !isClause(entry)));
}

function part<T>(make: (places: Places) => T): Part<T> {
  const places: Places = [];
  return { value: make(places), places };
}

/** The form for a document. The parts that it shares with `previous` keep their half-filled rows. */
export function formOf(document: JsonObject, previous?: QueryForm): QueryForm {
  const kept = (pick: (from: JsonObject) => Json | undefined) =>
    previous && isSame(pick(previous.document), pick(document)) ? previous : undefined;
  const having = own(document, '__having');
  return {
    document,
    where: kept(filterOf)?.where ?? part((places) => readTree(filterOf(document), [], places)),
    having:
      kept((from) => own(from, '__having'))?.having ??
      part((places) =>
        isObject(having) ? readTree(having, ['__having'], places) : having === undefined ? newGroup() : null,
      ),
    joins: kept((from) => own(from, '__joins'))?.joins ?? part((places) => readJoins(own(document, '__joins'), places)),
  };
}

/** A part after an edit, with its JSON. `changed` is false when the edit touched only half-filled rows. */
function rewritten<T>(old: Part<T | null>, value: T, write: (value: T, places: Places) => Json | undefined) {
  const places: Places = [];
  const json = write(value, places);
  const changed = old.value === null || !isSame(json, write(old.value, []));
  return { part: { value, places: changed ? places : old.places }, changed, json };
}

function writeHaving(group: Group, places: Places): Json | undefined {
  const json = writeTree(group, ['__having'], places);
  return Object.keys(json).length > 0 ? json : undefined;
}

export function edited(form: QueryForm, edit: Edit): QueryForm {
  const next = { ...form };
  if (edit.where) {
    const { part, changed, json } = rewritten(form.where, edit.where, (group, places) => writeTree(group, [], places));
    next.where = part;
    if (changed && isObject(json))
      next.document = { ...json, ...objectOf(Object.entries(form.document).filter(isClause)) };
  }
  if (edit.having) {
    const { part, changed, json } = rewritten(form.having, edit.having, writeHaving);
    next.having = part;
    if (changed) next.document = patched(next.document, { __having: json });
  }
  if (edit.joins) {
    const { part, changed, json } = rewritten(form.joins, edit.joins, writeJoins);
    next.joins = part;
    if (changed) next.document = patched(next.document, { __joins: json });
  }
  return edit.keys ? formOf(patched(next.document, edit.keys), next) : next;
}

export function placesOf(form: QueryForm): Places {
  const clauses = CLAUSE_KEYS.map((key) => ({ id: key, path: [key] }));
  return [...clauses, ...form.where.places, ...form.having.places, ...form.joins.places];
}
