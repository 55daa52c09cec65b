import {
  noteAt,
  type ClassFacts,
  type ModelClass,
  type Note,
  type Stated,
} from '../../../../db/model/catalog/application';
import type { PhpClass } from './classes';
import { isPivot, type Eloquent } from './eloquent';
import { isArray, stringsOf, UNKNOWN, type PhpValue } from './values';

const CONCERNS = 'Illuminate\\Database\\Eloquent\\';
const SOFT_DELETES = `${CONCERNS}SoftDeletes`;
const IDENTIFIERS = { HasUuids: 'uuid', HasVersion4Uuids: 'uuid', HasVersion7Uuids: 'uuid', HasUlids: 'ulid' } as const;

const text = (value: PhpValue) => (typeof value === 'string' ? value : undefined);

function castsOf(value: PhpValue): Record<string, string> | undefined {
  if (!isArray(value)) return undefined;
  return Object.fromEntries([...value].map(([column, cast]) => [String(column), text(cast) ?? 'custom']));
}

/** What a class says of its table and columns. What cannot be worked out goes to `notes`. */
export function readFacts(eloquent: Eloquent, of: PhpClass, notes: Note[]): ModelClass['facts'] {
  const facts: ModelClass['facts'] = {};
  const here = of.declared.names.placeOf(of.declared.node.name ?? of.declared.node);
  function take<Name extends keyof ClassFacts>(
    name: Name,
    what: string,
    stated: Stated<PhpValue> | undefined,
    read: (value: PhpValue) => ClassFacts[Name] | undefined,
  ): void {
    const value = stated && read(stated.value);
    if (stated && value !== undefined) Object.assign(facts, { [name]: { ...stated, value } });
    else if (stated) notes.push(noteAt(stated, `The value of ${what} is only known when the application runs.`));
  }
  const column = (getter: string, constant: string) =>
    eloquent.returned(of, getter) ?? eloquent.initial(of, 'constants', constant);

  const key = eloquent.said(of, 'primaryKey');
  if (key?.value) take('key', '$primaryKey', key, (value) => (typeof value === 'string' ? [value] : stringsOf(value)));
  take('hidden', '$hidden', eloquent.said(of, 'hidden'), stringsOf);
  take('touches', '$touches', eloquent.said(of, 'touches'), stringsOf);
  take('routeKey', 'getRouteKeyName()', eloquent.returned(of, 'getRouteKeyName'), text);
  take('casts', '$casts', eloquent.initial(of, 'properties', 'casts'), castsOf);
  take('casts', 'casts()', eloquent.returned(of, 'casts'), (value) => {
    const casts = castsOf(value);
    return casts && { ...facts.casts?.value, ...casts };
  });

  const without = eloquent.classAttribute(of, 'WithoutTimestamps');
  const timestamps = eloquent.said(of, 'timestamps') ?? (without && { ...without, value: false });
  // Whether a pivot is stamped is up to the relation.
  if (timestamps ?? !isPivot(of)) {
    const stamp = (getter: string, constant: string) =>
      timestamps?.value === false || timestamps?.value === UNKNOWN
        ? timestamps
        : (column(getter, constant) ?? { ...here, value: constant.toLowerCase() });
    const orNone = (value: PhpValue) => (value === false || value === null ? false : text(value));
    take('createdAt', 'CREATED_AT', stamp('getCreatedAtColumn', 'CREATED_AT'), orNone);
    take('updatedAt', 'UPDATED_AT', stamp('getUpdatedAtColumn', 'UPDATED_AT'), orNone);
  }

  const trash = of.traits.get(SOFT_DELETES);
  const deletedAt = trash && (column('getDeletedAtColumn', 'DELETED_AT') ?? { ...trash, value: 'deleted_at' });
  if (deletedAt) take('softDelete', 'DELETED_AT', deletedAt, text);
  // A trait that was not found may bring soft deletes, and a wrong "no" would make every delete final.
  else if (of.gaps.length === 0 && !of.methods.has('restore')) facts.softDelete = { ...here, value: false };

  for (const [trait, kind] of Object.entries(IDENTIFIERS)) {
    const place = of.traits.get(`${CONCERNS}Concerns\\${trait}`);
    if (!place) continue;
    const stated = eloquent.returned(of, 'uniqueIds') ?? { ...place, value: new Map([[0, eloquent.key(of)]]) };
    const [, ...others] = stringsOf(stated.value) ?? [];
    if (others.length > 0) notes.push(noteAt(stated, `Only the first column is filled, not ${others.join(', ')}.`));
    if (stringsOf(stated.value)?.length !== 0) take(kind, 'uniqueIds()', stated, (value) => stringsOf(value)?.[0]);
  }
  return facts;
}

/** How a class writes its stamps, and whether it has a trash that `facts` could not name. */
export function readStamps(
  eloquent: Eloquent,
  of: PhpClass,
  facts: ModelClass['facts'],
): Pick<ModelClass, 'unixStamps' | 'unknownTrash'> {
  const format = eloquent.returned(of, 'getDateFormat') ?? eloquent.initial(of, 'properties', 'dateFormat');
  const isUnknown = of.traits.has(SOFT_DELETES) && !facts.softDelete;
  return {
    unixStamps: format?.value === 'U' || undefined,
    unknownTrash: isUnknown ? 'Its column is only known when the application runs.' : undefined,
  };
}
