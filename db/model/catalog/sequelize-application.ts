import { inspect } from 'node:util';
import type { Model, ModelStatic, Sequelize } from 'sequelize';
import {
  noteAt,
  type Application,
  type ApplicationRelation,
  type ClassFacts,
  type ColumnTest,
  type ModelClass,
  type Place,
} from './application';
import type { Declaration } from './declared-relations';

type Where = Record<string | symbol, unknown>;

/** The parts of Sequelize 6 that its types leave out. */
interface Association {
  associationType: 'BelongsTo' | 'HasOne' | 'HasMany' | 'BelongsToMany';
  source: AnyModel;
  target: AnyModel;
  foreignKey: string;
  otherKey: string;
  sourceKey?: string;
  targetKey?: string;
  scope?: Where;
  through?: { model: AnyModel; scope?: Where };
}

type AnyModel = ModelStatic<Model> & {
  _timestampAttributes: { createdAt?: string; updatedAt?: string; deletedAt?: string };
  /** The default scope, or the one that `Model.scope()` chose. */
  _scope?: { where?: Where; include?: unknown; limit?: number; attributes?: { exclude?: string[] } };
};

const fieldOf = (model: AnyModel, attribute: string) => model.getAttributes()[attribute]?.field ?? attribute;

function tableOf(model: AnyModel): string {
  const table = model.getTableName();
  if (typeof table === 'string') return table;
  return table.schema ? `${table.schema}${table.delimiter}${table.tableName}` : table.tableName;
}

const isScalar = (value: unknown) => ['string', 'number', 'boolean'].includes(typeof value);

/** Null where it is more than columns that equal values. */
function testsOf(model: AnyModel, where: Where = {}, onPivot = false): ColumnTest[] | null {
  const tests = Object.entries(where).map(([attribute, value]) => {
    const isList = Array.isArray(value) && value.every(isScalar);
    const test = value === null ? { null: true } : isList ? { in: value } : isScalar(value) && { op: '=', value };
    return test && { column: fieldOf(model, attribute), onPivot, test };
  });
  const isSimple = Object.getOwnPropertySymbols(where).length === 0 && tests.every((test) => test !== false);
  return isSimple ? tests : null;
}

function constraintOf({ target, scope, through }: Association): ApplicationRelation['constraint'] {
  const { where, include, limit } = target._scope ?? {};
  const parts = [
    testsOf(target, scope),
    testsOf(target, where),
    through && testsOf(through.model, through.scope, true),
  ];
  // An include that has conditions of its own narrows the rows too.
  const included = /\b(?:where:|required: true)/.test(inspect(include, { depth: 2 }));
  const tests = parts.includes(null) || included || limit ? null : parts.flatMap((part) => part ?? []);
  if (tests?.length === 0) return undefined;
  const said = { scope, through: through?.scope, where, limit, include: included ? '…' : undefined };
  const given = Object.entries(said).filter(([, value]) => value !== undefined);
  return { code: inspect(Object.fromEntries(given), { breakLength: Infinity, depth: 4 }).slice(0, 200), tests };
}

/** Sequelize spells a polymorphic relation as a scope on the type column that goes with the foreign key. */
function splitMorph(child: AnyModel, foreignKey: string, scope: Where = {}) {
  const stem = foreignKey.replace(/_?id$/i, '');
  const [attribute, type] = Object.entries(scope).find(([name]) => name.replace(/_?type$/i, '') === stem) ?? [];
  if (attribute === undefined || typeof type !== 'string') return undefined;
  const { [attribute]: _type, ...rest } = scope;
  return { as: stem, typeColumn: fieldOf(child, attribute), type, rest };
}

function describeAssociation(name: string, association: Association): ApplicationRelation {
  const { associationType, source, target, foreignKey, through } = association;
  const keyOf = (model: AnyModel, given: string | undefined) => fieldOf(model, given ?? model.primaryKeyAttribute);
  const [table, localKey] = [tableOf(target), keyOf(source, association.sourceKey)];
  const ownerKey = keyOf(target, association.targetKey);
  if (associationType === 'BelongsTo') {
    const declaration = { belongsTo: table, foreignKey: fieldOf(source, foreignKey), ownerKey };
    return { name, declaration, constraint: constraintOf(association) };
  }
  const morph = splitMorph(through?.model ?? target, foreignKey, (through ?? association).scope);
  const typed = morph && { as: morph.as, typeColumn: morph.typeColumn, morphTypes: { [source.name]: morph.type } };
  if (through) {
    const declaration: Declaration = {
      belongsToMany: table,
      pivot: tableOf(through.model),
      foreignPivotKey: fieldOf(through.model, foreignKey),
      relatedPivotKey: fieldOf(through.model, association.otherKey),
      localKey,
      ownerKey,
      ...typed,
    };
    const rest = { ...association, through: { ...through, scope: morph?.rest ?? through.scope } };
    const constraint = constraintOf(rest);
    // Unlike Eloquent, Sequelize leaves out the trashed rows of a paranoid pivot.
    const { deletedAt } = through.model._timestampAttributes;
    const live = deletedAt ? [{ column: fieldOf(through.model, deletedAt), onPivot: true, test: { null: true } }] : [];
    if (live.length === 0 || constraint?.tests === null) return { name, declaration, constraint };
    return {
      name,
      declaration,
      constraint: { code: '', ...constraint, tests: [...(constraint?.tests ?? []), ...live] },
    };
  }
  const form = associationType === 'HasOne' ? 'hasOne' : morph ? 'morphMany' : 'hasMany';
  const declaration = { [form]: table, foreignKey: fieldOf(target, foreignKey), localKey, ...typed };
  return { name, declaration, constraint: constraintOf({ ...association, scope: morph?.rest ?? association.scope }) };
}

function factsOf(model: AnyModel): Partial<ClassFacts> {
  const stored = Object.entries(model.getAttributes()).filter(([, { type }]) => keyOfType(type) !== 'VIRTUAL');
  const stamp = (attribute: string | undefined) => (attribute === undefined ? false : fieldOf(model, attribute));
  const { createdAt, updatedAt, deletedAt } = model._timestampAttributes;
  const renamed = stored.map(([name]) => [name, fieldOf(model, name)]).filter(([name, field]) => name !== field);
  const generated = stored.find(([, { defaultValue }]) => /^UUIDV[14]$/.test(keyOfType(defaultValue)));
  // Sequelize gives an `id` to every model that names no key, whether or not its table has one.
  const key = model.primaryKeyAttributes.filter((name) => !('_autoGenerated' in (model.getAttributes()[name] ?? {})));
  return {
    key: key.length > 0 ? key.map((name) => fieldOf(model, name)) : undefined,
    aliases: renamed.length > 0 ? (Object.fromEntries(renamed) as Record<string, string>) : undefined,
    casts: Object.fromEntries(stored.map(([name, { type }]) => [fieldOf(model, name), keyOfType(type)])),
    hidden: model._scope?.attributes?.exclude?.map((name) => fieldOf(model, name)),
    uuid: generated && fieldOf(model, generated[0]),
    createdAt: stamp(createdAt),
    updatedAt: stamp(updatedAt),
    softDelete: stamp(deletedAt),
  };
}

function keyOfType(type: unknown): string {
  return typeof type === 'string' ? type : ((type as { key?: string } | null | undefined)?.key ?? '');
}

function describeModel(model: AnyModel, placeOf: (defined: object) => Place): ModelClass {
  const place = placeOf(model);
  const facts = (Object.entries(factsOf(model)) as [string, unknown][]).filter(([, value]) => value !== undefined);
  const hooks = Object.entries(model.options.hooks ?? {}).filter(([, list]) => [list].flat().length > 0);
  const associations = Object.entries(model.associations) as unknown as [string, Association][];
  return {
    ...place,
    name: model.name,
    tables: [tableOf(model)],
    depth: 0,
    facts: Object.fromEntries(facts.map(([name, value]) => [name, { ...place, value }])),
    relations: associations.map(([name, one]) => ({ ...placeOf(one), value: describeAssociation(name, one) })),
    counters: [],
    notes: hooks.map(([name]) => noteAt(place, `Rowsmith does not run the ${name} hook.`)),
  };
}

/** What the models of a live instance say. `placeOf` tells where a model or an association was defined. */
export function describeSequelize(
  sequelize: Sequelize,
  placeOf = (_defined: object): Place => ({ file: '' }),
): Application {
  return {
    classes: Object.values(sequelize.models).map((model) => describeModel(model as AnyModel, placeOf)),
    notes: [],
  };
}
