import { shortName, type Place, type Stated } from '../../../../db/model/catalog/application';
import { singular } from '../../../../db/model/catalog/naming';
import type { Variables } from '../../dotenv/values';
import type { Classes, Member, PhpClass } from './classes';
import { Evaluator } from './evaluate';
import { plurals, snake } from './names';
import type { AttributeGroup, Identifier } from './syntax';
import { Chain, inOrder, UNKNOWN, type Arguments, type PhpValue } from './values';

const MODEL = /^(?:Illuminate\\(?:Database\\Eloquent\\Model|Foundation\\Auth\\User)|Eloquent)$/;
const PIVOT = /^Illuminate\\Database\\Eloquent\\Relations\\(?:Morph)?Pivot$/;
export const RELATION_MAKER =
  /^(?:belongsTo(?:Many|Through)?|has(?:One|Many)(?:Through|Deep\w*)?|morph(?:To|One|Many|ToMany|edByMany)|through)$/;

export const isPivot = ({ root = '' }: PhpClass) => PIVOT.test(root);
export const isModel = (of: PhpClass) => MODEL.test(of.root ?? '') || isPivot(of);

/** Each thing that a class can say by a getter, by a property, or by an argument of an attribute. */
const SAID_BY = {
  table: { getter: 'getTable', attribute: ['Table', 'name'] },
  primaryKey: { getter: 'getKeyName', attribute: ['Table', 'name', 'key'] },
  timestamps: {
    getter: 'usesTimestamps',
    attribute: ['Table', 'name', 'key', 'keyType', 'incrementing', 'timestamps'],
  },
  connection: { getter: 'getConnectionName', attribute: ['Connection', 'name'] },
  hidden: { getter: 'getHidden', attribute: ['Hidden', 'columns'] },
  touches: { getter: 'getTouchedRelations', attribute: ['Touches', 'relations'] },
};

/** What Eloquent would make of the classes. */
export class Eloquent {
  readonly evaluator: Evaluator;

  constructor(
    readonly classes: Classes,
    variables: Variables,
  ) {
    this.evaluator = new Evaluator(classes, variables, (of, step) => {
      if (RELATION_MAKER.test(step.name)) return new Chain(step);
      if (step.name === 'casts') return new Map();
      if (step.name === 'getTable') return this.#ownTables(of, this.#written(of, 'table'))?.[0] ?? UNKNOWN;
      if (step.name === 'getKeyName') return this.#written(of, 'primaryKey')?.value ?? 'id';
      return step.name === 'getForeignKey' ? this.#usualForeignKey(of) : UNKNOWN;
    });
  }

  /** What a method of the application's returns, if the class has it. */
  returned(of: PhpClass, name: string): Stated<PhpValue> | undefined {
    const method = of.methods.get(name.toLowerCase());
    return method && { ...placeOf(method), value: this.evaluator.invoke(method, of) };
  }

  initial(of: PhpClass, kind: 'constants' | 'properties', name: string): Stated<PhpValue> | undefined {
    const member = of[kind].get(name);
    return member && { ...placeOf(member), value: this.evaluator.initial(member, of) };
  }

  /** The arguments of each attribute that has this name, in whatever namespace. */
  attributes({ node, names, self }: Member<{ attrGroups?: AttributeGroup[] }>, name: string): Stated<Arguments>[] {
    return (node.attrGroups ?? [])
      .flatMap(({ attrs }) => attrs)
      .filter((attribute) => shortName(names.resolve(attribute.name)) === name)
      .map((attribute) => ({
        ...names.placeOf(attribute),
        value: this.evaluator.arguments(attribute.args, { names, self, current: self }),
      }));
  }

  /** On the class, else on its nearest parent that has one. */
  classAttribute(of: PhpClass, name: string): Stated<Arguments> | undefined {
    const [own] = this.attributes({ ...of.declared, self: of }, name);
    return own ?? (of.parent && this.classAttribute(of.parent, name));
  }

  said(of: PhpClass, what: keyof typeof SAID_BY): Stated<PhpValue> | undefined {
    return this.returned(of, SAID_BY[what].getter) ?? this.#written(of, what);
  }

  /** The names that its table may have, before a connection's prefix. Undefined where only running it would tell. */
  tables(of: PhpClass): string[] | undefined {
    return this.#ownTables(of, this.said(of, 'table'));
  }

  key(of: PhpClass): PhpValue {
    return this.said(of, 'primaryKey')?.value ?? 'id';
  }

  foreignKey(of: PhpClass): PhpValue {
    return this.returned(of, 'getForeignKey')?.value ?? this.#usualForeignKey(of);
  }

  #usualForeignKey(of: PhpClass): PhpValue {
    const key = this.key(of);
    return typeof key === 'string' ? `${snake(shortName(of.name))}_${key}` : UNKNOWN;
  }

  #ownTables(of: PhpClass, stated: Stated<PhpValue> | undefined): string[] | undefined {
    const [table, words] = [stated?.value ?? null, snake(shortName(of.name))];
    if (table === null) return isPivot(of) ? [singular(words)] : plurals(words);
    return typeof table === 'string' ? [table] : undefined;
  }

  #written(of: PhpClass, what: keyof typeof SAID_BY): Stated<PhpValue> | undefined {
    const assigned = this.#assignment(of, what);
    if (assigned) return assigned;
    const [name = '', ...parameters] = SAID_BY[what].attribute;
    const attribute = this.classAttribute(of, name);
    const value = attribute && inOrder(attribute.value, parameters).at(-1);
    const isList = typeof value === 'string' && (what === 'hidden' || what === 'touches');
    const given = attribute && value != null ? { ...attribute, value: isList ? attribute.value : value } : undefined;
    return this.initial(of, 'properties', what) ?? given;
  }

  /** A constructor, or a trait's `initialize…`, may set it to anything. */
  #assignment(of: PhpClass, what: string): Stated<PhpValue> | undefined {
    const sets = new RegExp(`\\$this->(?:${what}\\s*(?:\\[\\])?\\s*=[^=]|set${what}\\()`, 'i');
    for (const [name, method] of of.methods) {
      const runsFirst = name === '__construct' || name.startsWith('initialize');
      if (runsFirst && sets.test(method.names.sourceOf(method.node))) return { ...placeOf(method), value: UNKNOWN };
    }
    return undefined;
  }
}

/** The line of a member's name. The member itself may start with attributes. */
export function placeOf({ node, names }: Member<{ name: Identifier }>): Place {
  return names.placeOf(node.name);
}
