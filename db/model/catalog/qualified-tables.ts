import type { Application } from './application';
import type { Config } from './config';
import { DIRECT_FORMS, type RelationSettings } from './relation-settings';

function targetsOf(relation: RelationSettings | string): (string | undefined)[] {
  if (typeof relation === 'string') return [];
  const { pivot, morphTo = [], through = [] } = relation;
  return [pivot, ...DIRECT_FORMS.map((form) => relation[form]), ...morphTo, ...through.flatMap(targetsOf)];
}

/** The names of the form `database.table` that the settings and the application lead to. */
export function qualifiedTables(config: Config, { classes }: Application): string[] {
  const models = Object.entries(config.models ?? {});
  const relations = [
    ...models.flatMap(([, settings]) => Object.values(settings.relations ?? {})),
    ...classes.flatMap((source) => source.relations.map(({ value }) => value.declaration)),
  ];
  const named = [
    ...models.map(([name]) => name),
    ...classes.flatMap((source) => source.tables),
    ...relations.flatMap(targetsOf),
  ];
  return [...new Set(named)].flatMap((name) => (name?.includes('.') ? name : [])).sort();
}
