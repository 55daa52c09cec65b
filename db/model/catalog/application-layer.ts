import { messageOf, type Path } from '../../base/errors/errors';
import { realColumn, requireRelation } from '../types/lookup';
import type { Column, Model } from '../types/types';
import { noteAt, shortName, type Application, type ModelClass, type Note, type Place } from './application';
import { declareApplicationRelation } from './application-relations';
import { declareCache } from './cache-settings';
import type { Catalog } from './catalog';
import type { ModelSettings } from './config';
import { canHoldDate, identifies } from './conventions';
import { relationAlong, requireUnconstrained, reverseHop } from './hops';
import { nounOf } from './naming';
import type { Applying } from './settings';
import { declareTrash, noteTrashProblem } from './trash-settings';

/** The class that speaks for a model, and what could not be taken from it. */
export interface Reading {
  source: ModelClass;
  notes: Note[];
  /** The places of what did not fit the database. */
  refused: Set<Place>;
}

/** The application's settings for one model, with what no setting can express. */
export interface ApplicationLayer extends Applying {
  source: ModelClass;
  /** As `attempt`, for what is said at this place. */
  attemptAt: (place: Place, apply: () => void) => void;
}

/** Gives each model its classes. The one that speaks for it comes first: a parent, else the one named after it. */
function matchClasses(catalog: Catalog, classes: ModelClass[]): Map<Model, ModelClass[]> {
  const matched = new Map<Model, ModelClass[]>();
  for (const source of classes) {
    const model = source.tables.map((table) => catalog.findTable(table)).find(Boolean);
    if (model) matched.set(model, [...(matched.get(model) ?? []), source]);
    else
      catalog.notes.push(noteAt(source, `The database has no table "${source.tables[0] ?? ''}" for ${source.name}.`));
  }
  for (const [model, sources] of matched) {
    const isNamesake = ({ name }: ModelClass) => Number(nounOf(shortName(name)) === nounOf(model.table));
    sources.sort((a, b) => a.depth - b.depth || isNamesake(b) - isNamesake(a));
    catalog.nameClasses(
      model,
      sources.map(({ name }) => name),
    );
  }
  return matched;
}

/** A key is taken only where the database vouches for it: a write by a key that repeats would hit other rows. */
function applyKey({ model, source: { facts }, attemptAt }: ApplicationLayer): void {
  const { key } = facts;
  if (!key || key.value.join('\0') === model.key.join('\0')) return;
  attemptAt(key, () => {
    if (key.value.some((name) => realColumn(model, name).secret)) throw new Error('A secret cannot serve as the key.');
    const vouches = model.indexes.some(
      (index) => identifies(index, model.columns) && index.columns.every((name) => key.value.includes(name)),
    );
    if (!vouches) throw new Error(`No unique index on columns without NULL backs the key "${key.value.join(', ')}".`);
    model.key = key.value;
  });
}

function applyStamps({ model, source, attemptAt }: ApplicationLayer): void {
  const { facts, unixStamps, unknownTrash } = source;
  const requireDate = (column: Column) => {
    if (!canHoldDate(column) && !(unixStamps && column.kind === 'integer' && !column.flag))
      throw new Error(`"${column.name}" is ${column.type}, which holds no date.`);
  };
  for (const name of ['createdAt', 'updatedAt'] as const) {
    const stated = facts[name];
    if (!stated) continue;
    attemptAt(stated, () => {
      // Timestamps are on by default, in many a model whose table has none.
      const column = model.columns.find((candidate) => candidate.name === stated.value);
      if (column) requireDate(column);
      model[name] = column?.name ?? null;
    });
  }
  const { softDelete } = facts;
  if (softDelete) attemptAt(softDelete, () => declareTrash(model, softDelete.value, source.name, requireDate));
  if (unknownTrash) noteTrashProblem(model, source.name, unknownTrash);
}

function settingsOf(model: Model, { facts }: ModelClass): ModelSettings {
  const isColumn = (name: string) => model.columns.some((column) => column.name === name);
  return {
    aliases: facts.aliases?.value,
    // The list may also name relations and accessors.
    hidden: facts.hidden?.value.filter(isColumn),
    routeKey: facts.routeKey?.value,
    morphType: facts.morphType?.value,
    uuid: facts.uuid?.value,
    ulid: facts.ulid?.value,
  };
}

function layerOf(catalog: Catalog, model: Model, source: ModelClass, others: ModelClass[]): ApplicationLayer {
  const notes = [
    ...source.notes,
    ...others.map((other) => noteAt(other, `${other.name} has the same table. Only ${source.name} is read.`)),
  ];
  const refused = new Set<Place>();
  catalog.readings.set(model, { source, notes, refused });
  const attemptAt: ApplicationLayer['attemptAt'] = (place, apply) => {
    try {
      apply();
    } catch (error) {
      notes.push(noteAt(place, messageOf(error)));
      refused.add(place);
    }
  };
  const placeOf = ([setting]: Path) => source.facts[setting as keyof ModelClass['facts']] ?? source;
  const attempt: Applying['attempt'] = (path, apply) => attemptAt(placeOf(path), apply);
  return { catalog, model, source, settings: settingsOf(model, source), origin: 'application', attempt, attemptAt };
}

/** Names the models after their classes, and gives them their keys and stamps. The rest is for `applySettings`. */
export function applicationLayers(catalog: Catalog, { classes, notes, failure }: Application): ApplicationLayer[] {
  if (failure) catalog.mistakes.push({ message: failure });
  catalog.notes.push(...notes);
  return [...matchClasses(catalog, classes)].map(([model, [source, ...others]]) => {
    const layer = layerOf(catalog, model, source as ModelClass, others);
    applyKey(layer);
    applyStamps(layer);
    return layer;
  });
}

export function applyClassRelations({ catalog, model, source, attemptAt }: ApplicationLayer): void {
  for (const stated of source.relations) {
    attemptAt(stated, () => {
      try {
        declareApplicationRelation(catalog, model, stated.value);
      } catch (cause) {
        throw new Error(`The relation "${stated.value.name}" is left out. ${messageOf(cause)}`, { cause });
      }
    });
  }
}

/** A relation that cannot be touched spoils only itself. */
export function keepUsableTouches({ model, settings, source, attemptAt }: ApplicationLayer): void {
  const { touches } = source.facts;
  if (!touches) return;
  const usable: string[] = [];
  for (const name of touches.value)
    attemptAt({ ...touches }, () => usable.push(requireUnconstrained(requireRelation(model, name)).name));
  settings.touches = usable;
}

/** The child declares a counter, and the parent holds it. */
export function applyCounters({ catalog, model, source, attemptAt }: ApplicationLayer): void {
  for (const stated of source.counters) {
    attemptAt(stated, () => {
      const { relation: name, column, sum } = stated.value;
      const relation = requireUnconstrained(requireRelation(model, name));
      if (relation.kind !== 'belongsTo' && relation.kind !== 'morphTo')
        throw new Error(`"${name}" is a ${relation.kind}. A cache is kept in a parent.`);
      for (const { hops } of relation.branches ?? [relation]) {
        attemptAt(stated, () => {
          const parent = catalog.model(hops[0].model);
          const back = relationAlong(parent, reverseHop(hops[0], model.name))?.name;
          if (back === undefined) throw new Error(`"${parent.name}" has no relation that leads back along "${name}".`);
          const cache = declareCache(catalog, parent, column, sum ? { sum: `${back}.${sum}` } : { count: back });
          parent.caches = [...parent.caches.filter((other) => other.column !== cache.column), cache];
        });
      }
    });
  }
}
