import { RowsmithError } from '../../base/errors/errors';
import { isObject, parseJson } from '../../base/errors/json';
import { raw, sql } from '../../base/sql/fragment';
import { wallClock } from '../../base/values/calendar';
import { DEFAULT_COUNT, MAX_COUNT, MAX_SEED } from '../../base/values/seed-limits';
import { suggest } from '../../base/values/suggest';
import { isUniqueAlone } from '../../model/types/brief';
import { findColumn, tableName } from '../../model/types/lookup';
import type { Model } from '../../model/types/types';
import { parentsFirst } from '../../write/batch/graph';
import type { PlannerDraft } from '../../write/draft/boundary';
import type { ChangeDefinition } from '../../write/draft/definition';
import { readValues, type Values } from '../../write/draft/inputs';
import { seedSettings } from './fields';
import type { Presets } from './row-maker';
import { isKeyless, Seeder } from './seeder';

/** Made-up rows in these would be taken for migrations that have run, or for work to do. */
const BOOKKEEPING =
  /^(?:(?:\w*_)?migrations(?:_lock)?|SequelizeMeta|(?:failed_)?jobs|job_batches|cache(?:_locks)?|sessions|telescope_\w+|pulse_\w+)$/;

export interface SeedRequest {
  /** Default: every table. */
  model?: string;
  /** Rows for each model. */
  count?: number;
  /** The same number gives the same rows. */
  seed?: number;
  /** Values for every row, such as the key of one parent. */
  set?: Values;
  /** Relations for which each row gets a new parent. */
  create?: string[];
}

function checkRequest({ model, count = DEFAULT_COUNT, seed = 0, set = {}, create = [] }: SeedRequest): void {
  const refuse = (message: string) => new RowsmithError('USAGE', message);
  if (!Number.isInteger(count) || count < 1 || count > MAX_COUNT)
    throw refuse(`The count must be a whole number from 1 to ${MAX_COUNT.toLocaleString('en')}.`);
  if (!Number.isInteger(seed) || seed < 0 || seed > MAX_SEED)
    throw refuse(`The seed must be a whole number from 0 to ${MAX_SEED}.`);
  if (model === undefined && Object.keys(set).length + create.length > 0)
    throw refuse('Values and new parents are for one model. Name it.');
}

/** Parents before their children, by constraints and then by the other relations. */
function everyTable(draft: PlannerDraft): Model[] {
  const order = parentsFirst(draft.catalog);
  const tables = draft.catalog.models
    .filter((model) => ((model.problem ?? model.readOnly) === null || isKeyless(model)) && !model.partitionOf)
    .filter((model) => (seedSettings(draft, model) ?? !BOOKKEEPING.test(model.table)) !== false)
    .sort((a, b) => (order.get(a.name) ?? 0) - (order.get(b.name) ?? 0));
  const [entered, sorted] = [new Set<Model>(), [] as Model[]];
  const visit = (model: Model | undefined) => {
    if (!model || !tables.includes(model) || entered.size === entered.add(model).size) return;
    const upward = model.relations.filter(
      ({ kind, origin }) => kind === 'morphTo' || (kind === 'belongsTo' && origin !== 'database'),
    );
    for (const relation of upward.flatMap((each) => each.branches ?? each)) visit(draft.catalog.find(relation.model));
    sorted.push(model);
  };
  tables.forEach(visit);
  return sorted;
}

/** The values that the access scope asks for, without which the new rows would be out of sight. */
function scopeValues(draft: PlannerDraft, model: Model, set: Values): Values {
  const given = Object.keys(set).map((name) => findColumn(model, name));
  const values = Object.entries(parseJson(model.access ?? '{}') as Values).filter(([name, value]) => {
    const column = findColumn(model, name);
    const isPlain = !isObject(value) && !Array.isArray(value);
    if (column && isPlain && column.generated === undefined && !isUniqueAlone(model, column.name))
      return !given.includes(column);
    draft.warnings.add(`New rows of "${model.name}" may lie outside its access scope, and then do not show.`);
    return false;
  });
  return Object.fromEntries(values);
}

async function wishesOf(
  draft: PlannerDraft,
  seeder: Seeder,
  model: Model,
  { set = {}, create = [] }: SeedRequest,
): Promise<Presets> {
  const { columns, cells } = await readValues(
    draft,
    model,
    { ...scopeValues(draft, model, set), ...set },
    { path: ['set'] },
  );
  const links = seeder.linksOf(model);
  const wanted = [...new Set(create)].map((name) => {
    const link = links.find((candidate) => candidate.name === name);
    const hint = suggest(
      name,
      links.map((candidate) => candidate.name),
    );
    if (!link) throw new RowsmithError('USAGE', `"${model.name}" has no parent "${name}".${hint}`);
    if (link.columns.every((column) => columns.includes(column)))
      throw new RowsmithError('USAGE', `The parent "${name}" is given, so it cannot be created too.`);
    return link;
  });
  return { given: new Map(columns.map((name, at) => [name, cells[at] ?? null])), create: wanted };
}

/** So that a second run with the same seed adds other rows than the first. */
async function sizesOf({ session }: PlannerDraft, models: Model[]): Promise<number[]> {
  const sizes = [];
  for (const model of models) {
    const some = sql`SELECT 1 AS one FROM ${tableName(model)} LIMIT ${raw(MAX_COUNT)}`;
    sizes.push(Number((await session.run(sql`SELECT COUNT(*) FROM (${some}) AS some_rows`)).rows[0]?.[0]));
  }
  return sizes;
}

/** Fills a model, or every table, with believable rows. */
export function seedChange(request: SeedRequest): ChangeDefinition {
  checkRequest(request);
  const { count = DEFAULT_COUNT, seed = 1, create = [] } = request;
  // Kept from the first plan, so that the rows which are written are the ones that were shown.
  let start: { today: string; sizes: number[] } | undefined;
  return {
    title: request.model === undefined ? 'Seed every table' : `Seed ${request.model}`,
    model: request.model ?? null,
    async plan(draft) {
      const models = request.model === undefined ? everyTable(draft) : [draft.catalog.model(request.model)];
      for (const model of models) if (!isKeyless(model)) draft.writable(model.name);
      const { now, timezone } = draft.context;
      start ??= { today: wallClock(now, timezone).slice(0, 10), sizes: await sizesOf(draft, models) };
      const { faker: shared } = await import('@faker-js/faker/locale/en');
      // One of our own, since two plans may run at once. The package's main entry would load every language.
      const Faker = shared.constructor as new (options: { locale: unknown }) => typeof shared;
      const faker = new Faker({ locale: shared.rawDefinitions });
      faker.seed([seed, ...start.sizes]);
      faker.setDefaultRefDate(`${start.today}T00:00:00Z`);

      const seeder = new Seeder(draft, { faker, today: start.today }, count * models.length);
      await seeder.survey(models, create);
      for (const model of models) {
        await seeder.fill(model, count, await wishesOf(draft, seeder, model, request));
        // A trigger may fill the next table, whose unique keys must then know of it.
        if (model.triggers.length > 0) await seeder.flush();
      }
    },
  };
}
