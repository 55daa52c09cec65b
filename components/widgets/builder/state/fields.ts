import { parseCall } from '@/db/base/syntax/parse-expression';
import { shownType } from '@/db/base/values/casts';
import type { ValueType } from '@/db/base/values/types';
import { attributeOf } from '@/db/model/types/attributes';
import type { Column, Model } from '@/db/model/types/types';
import { aliasOf, type Join } from './joins';
import { nameOf, type Selected } from './selection';

/** Something that a condition or a sort key can name. */
export interface Field {
  name: string;
  type: ValueType;
  /** The heading that it is listed under. */
  section: string;
  /** For what is no column: an alias or expression that the query selects, or any other name that was typed. */
  origin?: 'selected' | 'typed';
  /** Where a foreign key points. */
  parent?: { model: string; column: string };
}

/** What conditions are about. Without a model, as in HAVING, there are no relations or scopes to offer. */
export interface Source {
  model?: Model;
  fields: Field[];
  /** Aggregates may be named too. */
  grouped?: boolean;
}

export type Models = ReadonlyMap<string, Model>;

export const COUNT: ValueType = { kind: 'integer', type: '' };
export const TEXT: ValueType = { kind: 'text', type: '' };
const UNKNOWN: ValueType = { kind: 'other', type: '' };

export function fieldsOf(model: Model | undefined, alias?: string): Field[] {
  const parents = new Map<string, Field['parent']>();
  for (const { kind, hops } of model?.relations ?? []) {
    const [{ from, to, model: target }] = hops;
    if (kind === 'belongsTo' && from.length === 1 && from[0] && to[0])
      parents.set(from[0], { model: target, column: to[0] });
  }
  if (!model) return [];
  const field = (column: Column, name: string, section: string): Field => ({
    name: alias === undefined ? name : `${alias}.${name}`,
    type: shownType(column),
    section: alias ?? section,
    parent: parents.get(column.name),
  });
  const own = (hidden: boolean, section: string) =>
    model.columns
      .filter(({ name }) => model.hidden.includes(name) === hidden)
      .map((column) => field(column, attributeOf(model, column.name), section));
  const aliased = Object.entries(model.aliases).flatMap(([name, real]) =>
    model.columns
      .filter(
        (column) => column.name === real && name !== attributeOf(model, real) && !Object.hasOwn(model.deprecated, name),
      )
      .map((column) => field(column, name, 'Aliases')),
  );
  return [...own(false, 'Columns'), ...aliased, ...own(true, 'Hidden')];
}

export function sourceOf(model: Model | undefined): Source {
  return { model, fields: fieldsOf(model) };
}

export function joinedFields(joins: Join[], models: Models): Field[] {
  return joins.flatMap((join) => fieldsOf(models.get(join.table), aliasOf(join)));
}

export function countFields(paths: string[]): Field[] {
  return paths.map((path) => ({ name: `${path.replaceAll('.', '_')}_count`, type: COUNT, section: 'Counts' }));
}

/** The aliases and expressions that a selection adds to `fields`. */
export function selectedFields(items: Selected[], source: Source): Field[] {
  return items
    .filter((item) => !source.fields.some((field) => field.name === nameOf(item)))
    .map((item) => ({
      name: nameOf(item),
      type: fieldNamed(source, item.expression).type,
      section: 'Results',
      origin: 'selected',
    }));
}

/** The field for any name. One that is not known gets a vague type, and the server says what is wrong with it. */
export function fieldNamed(source: Source, name: string): Field {
  const { model } = source;
  const real = model && Object.hasOwn(model.otherNames, name) ? model.otherNames[name] : undefined;
  const column = model && attributeOf(model, real ?? name);
  const found =
    source.fields.find((field) => field.name === name) ??
    source.fields.find((field) => field.name === column) ??
    source.fields.find((field) => `${source.model?.table ?? ''}.${field.name}` === name);
  return found ?? { name, type: typeOfExpression(source, name), section: '', origin: 'typed' };
}

function typeOfExpression(source: Source, expression: string): ValueType {
  const call = parseCall(expression);
  switch (call?.name) {
    case 'COUNT':
    case 'YEAR':
      return COUNT;
    case 'AVG':
      return { kind: 'decimal', type: '' };
    case 'SUM':
    case 'MIN':
    case 'MAX':
      return { kind: fieldNamed(source, call.argument).type.kind, type: '' };
    case 'DATE':
      return { kind: 'date', type: '' };
    case 'MONTH':
      return TEXT;
    default:
      return UNKNOWN;
  }
}

/** The model before each step of a relation path, then the one at its end. Undefined from where the path breaks. */
export function modelsAlong(model: Model | undefined, path: string, models: Models): (Model | undefined)[] {
  const along = [model];
  for (const name of path.split('.')) {
    const relation = along.at(-1)?.relations.find((candidate) => candidate.name === name);
    along.push(relation && models.get(relation.model));
  }
  return along;
}
