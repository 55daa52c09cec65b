import { DEFAULT_COUNT, MAX_COUNT, MAX_SEED } from '../../../db/base/values/seed-limits';
import type { Model } from '../../../db/model/types/types';
import type { ActionParam } from '../../../db/tools/actions/types';
import { allCaches } from '../../../db/tools/caches/suggest';
import { backfillChange } from '../../../db/tools/chores/backfill';
import { looseRelations, orphansChange, type RelationName } from '../../../db/tools/chores/orphans';
import { MAX_DAYS } from '../../../db/tools/chores/trash-age';
import { cacheName } from '../../../db/write/behaviours/true-values';
import type { Connection } from '../../project/connection';
import { rebuildOf } from '../chores/caches';
import { pruneOf } from '../chores/trash';
import type { CHORE_NAMES } from './chore-names';
import type { Runnable } from './runnable';

type Chore = Omit<Runnable, 'name' | 'source'>;

const anyOf = (options: string[], description: string): ActionParam => ({
  type: 'choice',
  options,
  optional: true,
  description,
});

/** Rowsmith's own chores as actions, with the choices that this database offers. */
export async function choresOf(connection: Connection): Promise<Runnable[]> {
  const database = await connection.database();
  const catalog = await database.catalog();
  const namesOf = (fits: (model: Model) => boolean) =>
    catalog.models.filter((model) => model.readOnly === null && fits(model)).map(({ name }) => name);
  const loose = new Map(looseRelations(catalog).map((each) => [`${each.model}.${each.relation}`, each]));

  const chores: Record<(typeof CHORE_NAMES)[number], Chore> = {
    'rebuild-caches': {
      title: 'Rebuild caches',
      description: 'Gives count and sum columns their true values, where they have drifted.',
      params: { cache: anyOf(allCaches(catalog, database.config).map(cacheName), 'Blank: every confirmed cache.') },
      prepare: ({ cache }) => rebuildOf(connection, cache === undefined ? undefined : [cache as string]),
    },
    prune: {
      title: 'Prune the trash',
      description: 'Deletes for good the rows that have long been in the trash.',
      params: {
        model: anyOf(
          namesOf(({ softDelete }) => softDelete !== null),
          'Blank: every model with a trash.',
        ),
        days: { type: 'integer', min: 0, max: MAX_DAYS, optional: true, description: "Blank: the model's setting." },
      },
      prepare: (params) => pruneOf(connection, params),
    },
    orphans: {
      title: 'Clear orphans',
      description: 'Deletes the rows whose parent is gone, or sets their pointer to NULL.',
      params: {
        relation: { type: 'choice', options: [...loose.keys()], description: 'One that no constraint guards.' },
        mode: { type: 'choice', options: ['delete', 'detach'] },
      },
      prepare: ({ relation, mode }) =>
        orphansChange(loose.get(relation as string) as RelationName, mode as 'delete' | 'detach'),
    },
    backfill: {
      title: 'Backfill slugs and identifiers',
      description: 'Gives slugs, UUIDs and ULIDs to the rows that have none.',
      params: {
        model: anyOf(
          namesOf(({ slug, identifiers }) => slug !== null || identifiers.length > 0),
          'Blank: every model that has one.',
        ),
      },
      prepare: (params) => backfillChange(params),
    },
    seed: {
      title: 'Add sample rows',
      description: 'Fills a model with believable rows. The same seed gives the same ones.',
      params: {
        model: anyOf(
          namesOf(() => true),
          'Blank: every table.',
        ),
        count: { type: 'integer', min: 1, max: MAX_COUNT, default: DEFAULT_COUNT, description: 'For each model.' },
        seed: { type: 'integer', min: 0, max: MAX_SEED, optional: true },
      },
      prepare: async (params) => (await import('../../../db/tools/seed/seed')).seedChange(params),
    },
  };
  return Object.entries(chores).map(([name, chore]) => ({ name, source: null, ...chore }));
}
