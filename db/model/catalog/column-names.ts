import { defineEntry, entryOf, unknownColumn } from '../types/lookup';
import type { Model } from '../types/types';
import type { Applying } from './settings';

/** `first_name` as `firstName`. Underscores at either end stay. */
const camel = (name: string) => name.replace(/(?<=[^_])_+([^_])/gu, (_all, letter: string) => letter.toUpperCase());

function withoutPrefix({ prefix }: Model, name: string): string {
  return prefix !== null && name.startsWith(prefix) && name !== prefix ? name.slice(prefix.length) : name;
}

/** Every name that is not deprecated, and the column that it means. Later ones win. */
function currentNames(model: Model): Map<string, string> {
  const real = model.columns.map(({ name }): [string, string] => [name, name]);
  const short = real.flatMap(([name]): [string, string][] =>
    withoutPrefix(model, name) === name ? [] : [[withoutPrefix(model, name), name]],
  );
  const spelled = [...real, ...short, ...Object.entries(model.aliases)];
  const camels = model.camelCase ? spelled.map(([name, column]): [string, string] => [camel(name), column]) : [];
  return new Map([...camels, ...spelled]);
}

/** The name at the end of a chain of deprecated ones. */
function successorOf(name: string, renames: Map<string, string>): string {
  const chain = [name];
  for (let next = renames.get(name); next !== undefined; next = renames.get(next)) {
    if (chain.includes(next)) throw new Error(`These names lead in a circle: ${[...chain, next].join(' → ')}.`);
    chain.push(next);
  }
  return chain.at(-1) ?? name;
}

function applyDeprecated({ model, settings, attempt }: Applying, names: Map<string, string>): void {
  const renames = new Map(Object.entries({ ...model.deprecated, ...settings.deprecated }));
  model.deprecated = {};
  for (const name of renames.keys()) {
    attempt(['deprecated', name], () => {
      const successor = successorOf(name, renames);
      const column = names.get(successor);
      if (column === undefined) throw unknownColumn(model, successor, [...names.keys()]);
      defineEntry(model.deprecated, name, successor);
      names.set(name, column);
    });
  }
}

/** A column whose every name has gone to another is given one, or it could be neither shown nor imported. */
function chooseAttribute(model: Model, column: string, names: Map<string, string>): string {
  const styled = (name: string) => (model.camelCase ? [camel(name), name] : [name]);
  const candidates = [withoutPrefix(model, column), column, ...Object.keys(model.aliases)].flatMap(styled);
  const own = candidates.find((name) => names.get(name) === column && entryOf(model.deprecated, name) === undefined);
  if (own !== undefined) return own;
  let spare = column;
  while (names.has(spare)) [spare = ''] = styled(`${spare}_column`);
  names.set(spare, column);
  return spare;
}

/** Lays a layer's names over those that the model has, and works out again what each name means. */
export function applyNaming(applying: Applying): void {
  const { model, settings, attempt } = applying;
  model.camelCase = settings.camelCase ?? model.camelCase;
  model.prefix = settings.prefix ?? model.prefix;
  const known = currentNames(model);
  for (const [alias, target] of Object.entries(settings.aliases ?? {})) {
    attempt(['aliases', alias], () => {
      const column = model.columns.some(({ name }) => name === target) ? target : known.get(target);
      if (column === undefined) throw unknownColumn(model, target);
      defineEntry(model.aliases, alias, column);
    });
  }
  const names = currentNames(model);
  applyDeprecated(applying, names);
  const attributes = model.columns.map(({ name }) => [name, chooseAttribute(model, name, names)] as const);
  model.attributes = Object.fromEntries(attributes.filter(([column, attribute]) => column !== attribute));
  model.otherNames = Object.fromEntries([...names].filter(([name, column]) => name !== column));
}
