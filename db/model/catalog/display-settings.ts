import * as z from 'zod';
import { declareCast } from '../casts/declare';
import { compileTemplate } from '../templates/template';
import type { ModelDisplay } from '../types/display';
import { defineEntry, entryOf, findColumn, requireColumn } from '../types/lookup';
import type { Model } from '../types/types';
import { applyNaming } from './column-names';
import { closed, name, named, names } from './config-shapes';
import { applyFlags } from './flags';
import type { Applying } from './settings';

/** "time", "boolean", "json", "html" or the name of a plugin's cast. */
const cast = z.union([name, closed({ money: name }), closed({ decimal: z.int().nonnegative().max(65) })]);

export const displaySettings = {
  label: z.union([name, names]),
  computed: named(name),
  camelCase: z.boolean(),
  prefix: name,
  aliases: named(name),
  deprecated: named(name),
  casts: named(z.union([cast, z.literal(false)])),
  active: name,
  draft: name,
  routeKey: name,
  hidden: names,
  views: closed({ list: names, show: names, create: names, edit: names }).partial(),
};

export const plainDisplay = (): ModelDisplay => ({
  camelCase: false,
  prefix: null,
  aliases: {},
  deprecated: {},
  otherNames: {},
  attributes: {},
  labelTemplate: null,
  computed: {},
  flags: [],
  routeKey: null,
  hidden: [],
  withholdsHidden: false,
  views: {},
});

function applyCasts({ catalog, model, settings, attempt }: Applying): void {
  for (const [given, setting] of Object.entries(settings.casts ?? {})) {
    attempt(['casts', given], () => {
      const column = requireColumn(model, given);
      column.cast = setting === false ? undefined : declareCast(setting, column, catalog.extensions);
    });
  }
}

/** Runs before every other setting, so that those may use the names, the forms and the scopes that it gives. */
export function applyColumnNames(applying: Applying): void {
  for (const step of [applyNaming, applyCasts, applyFlags]) step(applying);
}

function applyTemplates({ catalog, model, settings: { label, computed = {} }, attempt }: Applying): void {
  for (const [given, source] of Object.entries(computed)) {
    attempt(['computed', given], () => {
      if (findColumn(model, given)) throw new Error(`"${model.name}" has a column of that name. Choose another.`);
      defineEntry(model.computed, given, compileTemplate(source, model, catalog.extensions));
    });
  }
  if (label === undefined) return;
  attempt(['label'], () => {
    const isTemplate = typeof label === 'string' && /\{[{%]/.test(label);
    const template = isTemplate ? compileTemplate(label, model, catalog.extensions) : null;
    model.label = template?.columns ?? [label].flat().map((given) => requireColumn(model, given).name);
    model.labelTemplate = template;
  });
}

function applyViews({ model, settings: { hidden, views = {} }, origin, attempt }: Applying): void {
  /** A name that is wrong spoils only itself, so that the others stay hidden. */
  const known = (path: string[], given: string[], takesComputed: boolean) => {
    const found = new Set<string>();
    given.forEach((one, index) =>
      attempt([...path, index], () =>
        found.add(takesComputed && entryOf(model.computed, one) ? one : requireColumn(model, one).name),
      ),
    );
    return [...found];
  };
  if (hidden) {
    model.hidden = known(['hidden'], hidden, false);
    model.withholdsHidden = origin === 'config';
  }
  for (const view of ['list', 'show', 'create', 'edit'] as const) {
    const given = views[view];
    if (given) model.views[view] = known(['views', view], given, view === 'list' || view === 'show');
  }
}

function routeKeyOf(model: Model, given: string): string {
  const { name: column, secret } = requireColumn(model, given);
  const isUnique =
    model.indexes.some(({ unique, partial, columns }) => unique && !partial && columns.join('\0') === column) ||
    [model.slug, ...model.identifiers].some((filled) => filled?.column === column);
  if (secret) throw new Error(`"${column}" holds secrets, which a URL would show.`);
  if (!isUnique) throw new Error(`"${column}" could name several rows. Give it a unique index, or make it the slug.`);
  return column;
}

/** Rows are found and tied together by their stored values. */
function uncastKeys({ model, attempt }: Applying): void {
  const linking = model.relations.flatMap(({ hops: [{ from, morph }] }) =>
    morph?.side === 'from' ? [...from, morph.column] : from,
  );
  for (const column of model.columns) {
    if (!column.cast || ![...model.key, ...linking, model.routeKey].includes(column.name)) continue;
    column.cast = undefined;
    attempt(['casts', column.name], () => {
      throw new Error('A key, or a column that a relation goes by, cannot be cast.');
    });
  }
}

/** Runs once relations and scopes are known. */
export function applyDisplay(applying: Applying): void {
  const { model, settings, attempt } = applying;
  const { routeKey } = settings;
  if (routeKey !== undefined) attempt(['routeKey'], () => (model.routeKey = routeKeyOf(model, routeKey)));
  for (const step of [uncastKeys, applyTemplates, applyViews]) step(applying);
}
