import { statSync } from 'node:fs';
import { messageOf } from '../../../db/base/errors/errors';
import { settingsOf } from '../../../db/model/catalog/model-settings';
import { checkCache } from '../../../db/tools/caches/check';
import { allCaches } from '../../../db/tools/caches/suggest';
import { countMissing, fillables } from '../../../db/tools/chores/backfill';
import { checkTrash, reachOf } from '../../../db/tools/chores/check-trash';
import { countOrphans, looseRelations } from '../../../db/tools/chores/orphans';
import type { OldTrash } from '../../../db/tools/chores/trash-age';
import { compareDefinitions } from '../../../db/tools/definitions/compare';
import { cacheName } from '../../../db/write/behaviours/true-values';
import type { Connection } from '../../project/connection';
import { History } from '../../services/changes/history';
import { checksOf, type Check } from './checks';
import { trashOf } from './trash';

/** A check of more rows than this waits to be asked. */
const LARGE = 250_000;
const RECENT_CHANGES = 30;

/** Every chore's subjects, each with its check. `days` overrides the age of old trash. */
async function subjectsOf(connection: Connection, days?: number) {
  const database = await connection.database();
  const [catalog, history] = await Promise.all([database.catalog(), History.of(connection)]);
  const changes = history.list(RECENT_CHANGES);

  /** It scans the tables in `scanned`, and its answer also depends on those in `others`. */
  function withCheck<Subject, Result>(
    subject: Subject,
    { id, title, scanned, others = [] }: { id: string; title: string; scanned: string[]; others?: string[] },
    run: Check<Result>['run'],
  ): { subject: Subject; check: Check<Result> } {
    const involved = [...new Set([...scanned, ...others])].map((name) => catalog.model(name));
    const latest =
      changes.find(({ tables }) => tables.some(({ table }) => involved.some(({ name }) => name === table))) ??
      changes[RECENT_CHANGES - 1];
    const rules = involved.map(({ softDelete, access, cascadeDelete }) => [softDelete, access, cascadeDelete]);
    const version = JSON.stringify([
      history.identity,
      { ...subject, confirmed: null },
      rules,
      latest?.id,
      latest?.tables,
    ]);
    const rows = scanned.reduce((sum, name) => sum + (catalog.model(name).estimate ?? 0), 0);
    return { subject, check: { id, title, version, large: rows > LARGE, run } };
  }

  const caches = allCaches(catalog, database.config).map((cache) => {
    const name = cacheName(cache);
    const { relations, target } = catalog.follow(catalog.model(cache.model), cache.relation);
    const scanned = [cache.model, ...relations.flatMap(({ hops }) => hops.map(({ model }) => model))];
    return withCheck(
      { ...cache, name, children: target.name },
      { id: `cache:${name}`, title: name, scanned },
      (signal) => checkCache(database, cache, { signal }),
    );
  });

  let [piles, trashProblem]: [OldTrash[], string | null] = [[], null];
  try {
    piles = await trashOf(connection, { days });
  } catch (error) {
    trashProblem = messageOf(error);
  }
  const trash = piles.map((pile) => {
    const { taken, holders } = reachOf(catalog, catalog.model(pile.model));
    const others = [...taken, ...holders].map(({ name }) => name);
    const about = { id: `trash:${pile.days}:${pile.model}`, title: `the trash of ${pile.model}`, others };
    return withCheck(pile, { ...about, scanned: [pile.model] }, (signal) => checkTrash(database, pile, { signal }));
  });

  const orphans = looseRelations(catalog).map((loose) => {
    const name = `${loose.model}.${loose.relation}`;
    const about = { id: `orphans:${name}`, title: `${name} for orphans`, others: [loose.parent] };
    return withCheck(loose, { ...about, scanned: [loose.model] }, (signal) =>
      countOrphans(database, loose, { signal }),
    );
  });

  const backfill = fillables(catalog).map((item) => {
    const name = `${item.model}.${item.column}`;
    const about = { id: `backfill:${name}`, title: `${name} for gaps`, scanned: [item.model] };
    return withCheck(item, about, (signal) => countMissing(database, item, { signal }));
  });

  const dismissed = catalog.models.flatMap((model) =>
    Object.entries(settingsOf(catalog, database.config, model).settings.caches ?? {}).flatMap(([column, settings]) =>
      settings === false ? [{ model: model.name, column }] : [],
    ),
  );
  return { caches, trash, orphans, backfill, dismissed, trashProblem };
}

/** What is known of each chore. It runs no check, so it answers at once. */
export async function healthOf(connection: Connection, days?: number) {
  const { caches, trash, orphans, backfill, ...rest } = await subjectsOf(connection, days);
  const checks = checksOf(connection);
  const withState = <Subject, Result>({ subject, check }: { subject: Subject; check: Check<Result> }) => ({
    ...subject,
    check: checks.stateOf(check),
  });
  return {
    caches: caches.map(withState),
    trash: trash.map(withState),
    orphans: orphans.map(withState),
    backfill: backfill.map(withState),
    jobs: checks.running(),
    ...rest,
  };
}

/** Starts the checks with these ids, or those that are due. */
export async function startChecks(
  connection: Connection,
  { ids, days }: { ids?: string[]; days?: number },
): Promise<void> {
  const { caches, trash, orphans, backfill } = await subjectsOf(connection, days);
  const all = [...caches, ...trash, ...orphans, ...backfill].map(({ check }) => check);
  checksOf(connection).start(all, ids);
}

/** The bytes of a database that is a file, with its write-ahead log. */
export async function fileSizeOf(connection: Connection): Promise<number | null> {
  const { settings } = await connection.database();
  if (!('file' in settings)) return null;
  const sizeOf = (path: string) => statSync(path, { throwIfNoEntry: false })?.size ?? 0;
  return sizeOf(settings.file) + sizeOf(`${settings.file}-wal`);
}

/** How far the database is from the tables that rowsmith.json declares. */
export async function definitionStatus(connection: Connection) {
  const database = await connection.database();
  const comparisons = compareDefinitions(database.config, await database.catalog(), database);
  return {
    missing: comparisons.reduce((sum, { model, missing }) => sum + (model ? missing.length : 1), 0),
    differences: comparisons.flatMap(({ differences }) => differences).length,
  };
}
