import { stringifyJson } from '../../base/errors/json';
import type { Model, Origin } from '../types/types';
import { placeText, type Place } from './application';
import type { Catalog } from './catalog';
import type { Config } from './config';
import { settingsOf } from './model-settings';

/** What one layer says of one setting. */
export interface Fact {
  setting: string;
  /** JSON text, in the form that `rowsmith.json` has. */
  value: string;
  origin: Origin;
  /** The application's file and line. */
  place?: string;
}

/** What the database and its names gave, where no later layer has replaced it. */
function inferredFacts(model: Model): Fact[] {
  const isMorphed = model.relations.some(({ hops: [{ morph }] }) => morph?.side === 'to');
  const { key, label, createdAt, updatedAt, softDelete, morphType } = model;
  return Object.entries({ key, label, createdAt, updatedAt, softDelete, morphType: isMorphed ? morphType : null })
    .filter(([, value]) => value !== null && value.length > 0)
    .map(([setting, value]) => ({
      setting,
      value: stringifyJson(value),
      origin: setting === 'key' ? 'database' : 'convention',
    }));
}

function applicationFacts(catalog: Catalog, model: Model): Fact[] {
  const reading = catalog.readings.get(model);
  const fact = (setting: string, value: unknown, place: Place): Fact => ({
    setting,
    value: stringifyJson(value),
    origin: 'application',
    place: placeText(place),
  });
  const isColumn = (name: unknown) => model.columns.some((column) => column.name === name);
  const stated = Object.entries(reading?.source.facts ?? {})
    .filter(([, one]) => !reading?.refused.has(one))
    .filter(([setting, { value }]) => !setting.endsWith('edAt') || value === false || isColumn(value))
    .map(([setting, one]) => fact(setting === 'casts' ? 'applicationCasts' : setting, one.value, one));
  const counters = [...catalog.readings].flatMap(([child, { source, refused }]) =>
    source.counters.flatMap((counter) => {
      const cache = model.caches.find(({ column }) => column === counter.value.column);
      if (!cache || refused.has(counter) || catalog.follow(model, cache.relation).target !== child) return [];
      const { column, relation, sum } = cache;
      return fact('caches', { [column]: sum ? { sum: `${relation}.${sum}` } : { count: relation } }, counter);
    }),
  );
  return [...stated, ...counters];
}

/** Each fact about a model with its origin, earlier layers first, and what could not be applied or understood. */
export function factsOf(catalog: Catalog, config: Config, model: Model) {
  const { key, settings } = settingsOf(catalog, config, model);
  const declared = [
    ...applicationFacts(catalog, model),
    ...Object.entries(settings).map(([setting, value]): Fact => ({
      setting,
      value: stringifyJson(value),
      origin: 'config',
    })),
  ];
  const inferred = inferredFacts(model).filter(({ setting }) => !declared.some((fact) => fact.setting === setting));
  const { source, notes = [] } = catalog.readings.get(model) ?? {};
  const listed = (all: typeof notes) => all.map((note) => ({ place: placeText(note), message: note.message }));
  return {
    source: source && { name: source.name, place: placeText(source) },
    facts: [...inferred, ...declared],
    relationPlaces: (source?.relations ?? []).map((stated) => ({ name: stated.value.name, place: placeText(stated) })),
    mistakes: catalog.mistakes.filter(({ path }) => !path || path[1] === key).map(({ message }) => message),
    notes: listed(notes),
    /** Those that belong to no model. */
    otherNotes: listed(catalog.notes),
  };
}
