import { shortName } from '../../../../db/model/catalog/application';
import type { Declaration } from '../../../../db/model/catalog/declared-relations';
import { singular } from '../../../../db/model/catalog/naming';
import type { PhpClass } from './classes';
import type { Connections } from './connections';
import { isModel, type Eloquent } from './eloquent';
import { plurals, snake } from './names';
import { inOrder, isArray, type PhpValue, type RelationCall } from './values';

/** A relation, and the class at its far end. A `morphTo` has no targets yet. */
export interface DeclaredRelation {
  declaration: Declaration;
  target?: PhpClass;
}

function text(value: PhpValue | undefined, what = 'One of its keys'): string {
  if (typeof value === 'string') return value;
  throw new Error(`${what} is only known when the application runs.`);
}

/** A key may be written with its table in front, and some packages allow several. */
const key = (given: PhpValue | undefined, usual: () => PhpValue) =>
  isArray(given) ? [...given.values()].map((one) => text(one)) : text(given || usual()).replace(/^.*\./, '');

/** Turns the calls that make relations into declarations, with Eloquent's defaults filled in. */
export class Declarations {
  /** Every class that a relation leads to. Some are in packages, and would not be read otherwise. */
  readonly reached = new Set<PhpClass>();

  constructor(
    private readonly eloquent: Eloquent,
    private readonly connections: Connections,
  ) {}

  make(of: PhpClass, relationCall: RelationCall): DeclaredRelation {
    const { name } = relationCall;
    if (name === 'belongsTo') return this.#belongsTo(relationCall);
    if (name === 'morphTo') return this.#morphTo(relationCall);
    if (name === 'hasOne' || name === 'hasMany') return this.#has(of, relationCall);
    if (name === 'morphOne' || name === 'morphMany') return this.#morph(of, relationCall);
    if (name === 'hasOneThrough' || name === 'hasManyThrough') return this.#hasThrough(of, relationCall);
    if (name === 'belongsToThrough') return this.#belongsToThrough(relationCall);
    if (name === 'belongsToMany') return this.#belongsToMany(of, relationCall);
    if (name === 'morphToMany' || name === 'morphedByMany') return this.#morphToMany(of, relationCall);
    throw new Error(`${name}() is not read. Declare it in rowsmith.json.`);
  }

  #model(given: PhpValue | undefined): PhpClass {
    const name = text(given, 'Its model').replace(/^\\| as \w+$/g, '');
    const found = this.eloquent.classes.find(name);
    if (!found || !isModel(found)) throw new Error(`The model ${name} was not found.`);
    this.reached.add(found);
    return found;
  }

  #keyOf = (of: PhpClass, given: PhpValue | undefined) => key(given, () => this.eloquent.key(of));
  #pointerTo = (of: PhpClass, given: PhpValue | undefined) => key(given, () => this.eloquent.foreignKey(of));

  #belongsTo({ args, caller }: RelationCall): DeclaredRelation {
    const [related, foreignKey, ownerKey, relation] = inOrder(args, ['related', 'foreignKey', 'ownerKey', 'relation']);
    const target = this.#model(related);
    const usual = () => `${snake(text(relation ?? caller))}_${text(this.eloquent.key(target))}`;
    const keys = { foreignKey: key(foreignKey, usual), ownerKey: this.#keyOf(target, ownerKey) };
    return { target, declaration: { belongsTo: target.name, ...keys } };
  }

  #has(of: PhpClass, { name, args }: RelationCall): DeclaredRelation {
    const [related, foreignKey, localKey] = inOrder(args, ['related', 'foreignKey', 'localKey']);
    const target = this.#model(related);
    const keys = { foreignKey: this.#pointerTo(of, foreignKey), localKey: this.#keyOf(of, localKey) };
    return { target, declaration: { [name]: target.name, ...keys } };
  }

  #morphColumns(as: string, type: PhpValue | undefined, id: PhpValue | undefined) {
    return { as, typeColumn: text(type || `${as}_type`), foreignKey: text(id || `${as}_id`) };
  }

  #morph(of: PhpClass, { name, args }: RelationCall): DeclaredRelation {
    const [related, as, type, id, localKey] = inOrder(args, ['related', 'name', 'type', 'id', 'localKey']);
    const target = this.#model(related);
    const keys = { ...this.#morphColumns(text(as), type, id), localKey: this.#keyOf(of, localKey) };
    return { target, declaration: { [name === 'morphOne' ? 'hasOne' : name]: target.name, ...keys } };
  }

  #morphTo({ args, caller }: RelationCall): DeclaredRelation {
    const [as, type, id, ownerKey] = inOrder(args, ['name', 'type', 'id', 'ownerKey']);
    const columns = this.#morphColumns(snake(text(as || caller)), type, id);
    return { declaration: { morphTo: [], ...columns, ownerKey: ownerKey ? text(ownerKey) : undefined } };
  }

  #hasThrough(of: PhpClass, { name, args }: RelationCall): DeclaredRelation {
    const parameters = ['related', 'through', 'firstKey', 'secondKey', 'localKey', 'secondLocalKey'];
    const [related, through, firstKey, secondKey, localKey, secondLocalKey] = inOrder(args, parameters);
    const [target, middle] = [this.#model(related), this.#model(through)];
    const step = (from: PhpClass, to: PhpClass, foreign: PhpValue | undefined, local: PhpValue | undefined) => ({
      [name === 'hasOneThrough' ? 'hasOne' : 'hasMany']: to.name,
      foreignKey: this.#pointerTo(from, foreign),
      localKey: this.#keyOf(from, local),
    });
    const steps = [step(of, middle, firstKey, localKey), step(middle, target, secondKey, secondLocalKey)];
    return { target, declaration: { through: steps } };
  }

  /** Of staudenmeir/belongs-to-through, which lists the models on the way from the far end. */
  #belongsToThrough({ args }: RelationCall): DeclaredRelation {
    const parameters = ['related', 'through', 'localKey', 'prefix', 'foreignKeyLookup', 'localKeyLookup'];
    const [related, through = null, localKey, prefix, foreignKeys, localKeys] = inOrder(args, parameters);
    const listed = [related, ...(isArray(through) ? through.values() : [through])].reverse();
    const steps = listed.map((item, index) => {
      const [name, given] = isArray(item) ? item.values() : [item];
      const next = this.#model(name);
      const lookUp = (keys: PhpValue | undefined) => (isArray(keys) ? keys.get(text(name)) : (keys ?? undefined));
      const usual = () =>
        `${index === 0 ? text(prefix ?? '') : ''}${singular(text(this.eloquent.tables(next)?.[0]))}_id`;
      return {
        belongsTo: next.name,
        foreignKey: key(given ?? lookUp(foreignKeys) ?? (index === 0 ? localKey : null), usual),
        ownerKey: this.#keyOf(next, lookUp(localKeys)),
      };
    });
    return { target: this.#model(related), declaration: { through: steps } };
  }

  /** A pivot is given by its table or by its class, and is on the related model's connection. */
  #pivot(target: PhpClass, given: PhpValue | undefined, usual: string): string {
    const table = text(given || usual, 'Its pivot');
    return table.includes('\\') ? this.#model(table).name : this.connections.tableOn(target, table);
  }

  #belongsToMany(of: PhpClass, { args }: RelationCall): DeclaredRelation {
    const parameters = ['related', 'table', 'foreignPivotKey', 'relatedPivotKey', 'parentKey', 'relatedKey'];
    const [related, table, foreignPivotKey, relatedPivotKey, parentKey, relatedKey] = inOrder(args, parameters);
    const target = this.#model(related);
    const segments = [of, target].map(({ name }) => snake(shortName(name)));
    const declaration = {
      belongsToMany: target.name,
      pivot: this.#pivot(target, table, segments.sort().join('_')),
      foreignPivotKey: this.#pointerTo(of, foreignPivotKey),
      relatedPivotKey: this.#pointerTo(target, relatedPivotKey),
      localKey: this.#keyOf(of, parentKey),
      ownerKey: this.#keyOf(target, relatedKey),
    };
    return { target, declaration };
  }

  #morphToMany(of: PhpClass, { name, args }: RelationCall): DeclaredRelation {
    const parameters = ['related', 'name', 'table', 'foreignPivotKey', 'relatedPivotKey', 'parentKey', 'relatedKey'];
    const [related, given, table, foreignPivotKey, relatedPivotKey, parentKey, relatedKey] = inOrder(args, parameters);
    const [target, as, isInverse] = [this.#model(related), text(given), name === 'morphedByMany'];
    const declaration = {
      belongsToMany: target.name,
      pivot: this.#pivot(target, table, plurals(as)[0] ?? as),
      [isInverse ? 'relatedAs' : 'as']: as,
      typeColumn: `${as}_type`,
      foreignPivotKey: this.#pointerTo(of, foreignPivotKey || (isInverse ? null : `${as}_id`)),
      relatedPivotKey: this.#pointerTo(target, relatedPivotKey || (isInverse ? `${as}_id` : null)),
      localKey: this.#keyOf(of, parentKey),
      ownerKey: this.#keyOf(target, relatedKey),
    };
    return { target, declaration };
  }
}
