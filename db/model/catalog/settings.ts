import { messageOf, type Path } from '../../base/errors/errors';
import { stringifyJson } from '../../base/errors/json';
import { parseFilter } from '../../base/syntax/parse-conditions';
import { paramsOf } from '../../base/syntax/parse-params';
import { defineEntry, requireRelation } from '../types/lookup';
import type { Model, Origin, RelationKind } from '../types/types';
import type { Application } from './application';
import { applicationLayers, applyClassRelations, applyCounters, keepUsableTouches } from './application-layer';
import { applyBehaviours } from './behaviour-settings';
import { declareCache } from './cache-settings';
import type { Catalog } from './catalog';
import { configError, type Config, type ModelSettings } from './config';
import { stampNamed } from './conventions';
import { putRelations, relationsOf } from './declared-relations';
import { applyColumnNames, applyDisplay } from './display-settings';
import { requireUnconstrained, samePath } from './hops';
import { declareTrash } from './trash-settings';
import { completeRelations } from './ways-back';

/** One layer's settings for one model. */
export interface Applying {
  catalog: Catalog;
  model: Model;
  settings: ModelSettings;
  origin: Origin;
  /** Applies one setting. A mistake spoils only that setting, and is kept as a warning. */
  attempt: (path: Path, apply: () => void) => void;
}

function applyNames({ model, settings, attempt }: Applying): void {
  const { softDelete, morphType, timestamps } = settings;
  if (softDelete !== undefined) attempt(['softDelete'], () => declareTrash(model, softDelete, 'rowsmith.json'));
  if (morphType !== undefined) model.morphType = morphType;
  if (timestamps === undefined) return;
  const stamp = (known: string | null, words: string) =>
    timestamps ? (known ?? stampNamed(model.columns, words)?.name ?? null) : null;
  [model.createdAt, model.updatedAt] = [stamp(model.createdAt, 'created_at'), stamp(model.updatedAt, 'updated_at')];
}

function applyQueries({ model, settings, attempt }: Applying): void {
  for (const [name, columns] of Object.entries(settings.columnSets ?? {})) defineEntry(model.columnSets, name, columns);
  for (const [name, document] of Object.entries(settings.scopes ?? {})) {
    attempt(['scopes', name], () => {
      parseFilter(document, []);
      defineEntry(model.scopes, name, { conditions: stringifyJson(document), params: paramsOf(document) });
    });
  }
  // Set even when it is wrong: reads must then fail, not see everything.
  if (settings.access) model.access = stringifyJson(settings.access);
}

/** The direct relations of all the models, or those that go through others. Each comes with the way to report it. */
function declarationsOf(layers: Applying[], indirect: boolean) {
  return layers.flatMap(({ catalog, model, settings, origin, attempt }) =>
    Object.entries(settings.relations ?? {})
      .filter(([, relation]) => Boolean(relation.through) === indirect)
      .map(([name, relation]) => {
        const declare = () => putRelations(model, relationsOf(catalog, model, name, relation, origin));
        return { declare, attempt: () => attempt(['relations', name], declare) };
      }),
  );
}

function succeeds(work: () => void): boolean {
  try {
    work();
    return true;
  } catch {
    return false;
  }
}

/** A relation may go through one that is declared after it, so those that fail get another turn while others succeed. */
function applyRelations(catalog: Catalog, layers: Applying[]): void {
  for (const { attempt } of declarationsOf(layers, false)) attempt();
  completeRelations(catalog);
  let waiting = declarationsOf(layers, true);
  for (let before = Infinity; waiting.length < before;) {
    before = waiting.length;
    waiting = waiting.filter(({ declare }) => !succeeds(declare));
  }
  for (const { attempt } of waiting) attempt();
  completeRelations(catalog);
}

const CHILDREN: RelationKind[] = ['hasMany', 'hasOne', 'morphMany'];

function applyCascades({ model, settings: { cascadeDelete, cascadeExcept = [] }, attempt }: Applying): void {
  // A guess never writes, so "auto" leaves out what was only inferred from names.
  const certain = model.relations.filter(
    ({ kind, origin, constraint, sameAs }) =>
      CHILDREN.includes(kind) && origin !== 'convention' && !constraint && !sameAs,
  );
  const wanted = cascadeDelete === 'auto' ? certain.map(({ name }) => name) : (cascadeDelete ?? model.cascadeDelete);
  model.cascadeDelete = [];
  // A mistyped exclusion stops the whole cascade, which would otherwise take what was meant to be kept.
  attempt(['cascadeExcept'], () => {
    const excluded = cascadeExcept.map((name) => requireRelation(model, name));
    for (const name of wanted) {
      attempt(['cascadeDelete'], () => {
        const relation = requireUnconstrained(requireRelation(model, name));
        if (![...CHILDREN, 'belongsToMany', 'belongsToOne'].includes(relation.kind)) {
          throw new Error(`"${name}" is a ${relation.kind}. A delete can only cascade to children.`);
        }
        if (!excluded.some((other) => samePath(other, relation))) model.cascadeDelete.push(name);
      });
    }
  });
}

function applyCaches({ catalog, model, settings, attempt }: Applying): void {
  for (const [column, cache] of Object.entries(settings.caches ?? {})) {
    model.caches = model.caches.filter((other) => other.column !== column);
    if (cache) attempt(['caches', column], () => model.caches.push(declareCache(catalog, model, column, cache)));
  }
}

function applyTimeZone({ models }: Catalog, { timezone: timeZone = 'UTC' }: Config): void {
  for (const column of models.flatMap(({ columns }) => columns)) column.unixTime &&= { ...column.unixTime, timeZone };
}

/**
 * Lays the application's classes and then `rowsmith.json` over the models, a step at a time for all of them, since one
 * may build on another's.
 */
export function applySettings(catalog: Catalog, config: Config, application: Application): void {
  applyTimeZone(catalog, config);
  const classes = applicationLayers(catalog, application);
  const all: Applying[] = [...classes];
  for (const [name, settings] of Object.entries(config.models ?? {})) {
    // `sync` will create its table.
    if (settings.columns && !catalog.find(name)) continue;
    const attempt: Applying['attempt'] = (path, apply) => {
      try {
        apply();
      } catch (error) {
        catalog.mistakes.push(configError(['models', name, ...path], messageOf(error)));
      }
    };
    attempt([], () => all.push({ catalog, model: catalog.model(name), settings, origin: 'config', attempt }));
  }
  for (const step of [applyColumnNames, applyNames, applyQueries]) all.forEach(step);
  classes.forEach(applyClassRelations);
  applyRelations(catalog, all);
  for (const step of [applyCounters, keepUsableTouches]) classes.forEach(step);
  for (const step of [applyCascades, applyCaches, applyBehaviours, applyDisplay]) all.forEach(step);
}
