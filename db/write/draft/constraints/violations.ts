// What a constraint would refuse, found before anything is written. Only what is certain counts: the engine has the last word.
import type { Cell } from '../../../base/values/types';
import type { Model } from '../../../model/types/types';
import { idOf, picker, sameCells, type Batch } from '../../batch/batch';
import { sameLink } from '../../batch/graph';
import { linksFrom, type Link } from '../../batch/links';
import { NewKeys } from '../../batch/new-keys';
import { describeKey } from '../../batch/presentation';
import { decodeRows } from '../../batch/row-codec';
import { RowSet } from '../../batch/row-set';
import { SeenKeys } from '../../batch/seen-keys';
import type { StagedBatch } from '../../batch/stage';
import type { Draft } from '../draft';
import { checksOfNewValues } from './checks';
import { findParents, pointers } from './parents';
import { checkPeriods } from './periods';
import { keysOf, reporter } from './report';
import { bearsOn, valuesOf } from './row-values';
import { uniqueIndexesOf, type UniqueIndex } from './unique-index';

/** The new values of the rows in which they change. Undefined for the others, and for those that are not certain. */
async function changedValues(draft: Draft, batch: Batch, names: string[]): Promise<(Cell[] | undefined)[]> {
  const { before, after } = await valuesOf(draft, batch, names);
  const keys = keysOf(batch);
  // Where another batch writes the row too, what this one knows of its other columns may be out of date.
  const leansOnOld = batch.operation === 'update' && !names.every((name) => batch.afterColumns.includes(name));
  const isStale = (key: Cell[] | null | undefined) =>
    draft.stage.repeats || draft.unwritten.some(({ updated }) => key && updated.has({ name: batch.model }, key));
  return after.map((cells, at) => {
    const old = before[at];
    return !cells || (old && sameCells(old, cells)) || (leansOnOld && isStale(keys[at])) ? undefined : cells;
  });
}

/** In an undo: the parents that were missing before the change too. */
function missingAlready({ restores }: Batch, link: Link): Set<unknown> {
  const note = restores?.parents?.find(
    (one) => one.constrained && one.model === link.parent.name && sameLink(one, link),
  );
  return new Set(note && decodeRows(note.parents).flatMap((tuple, at) => (note.hashes[at] ? [] : [idOf(tuple)])));
}

async function checkParents(draft: Draft, staged: StagedBatch, link: Link): Promise<void> {
  const { parent, columns, references } = link;
  const stages = [draft.stage, ...draft.unwritten];
  if (stages.some(({ newKeys }) => newKeys.isOpen(link))) return;
  const batch = staged.read();
  const tuples = await changedValues(draft, batch, columns);
  const isOffered = NewKeys.offering(
    stages.map(({ newKeys }) => newKeys),
    link,
  );
  const excused = missingAlready(batch, link);
  const asked = pointers(tuples).filter((tuple) => !excused.has(idOf(tuple)) && !isOffered(tuple));
  const found = await findParents(draft, link, asked, parent.key);
  const deleting = stages.filter(({ deleted }) => deleted.hasAny(parent));
  const isGone = (key: Cell[] | null | undefined) =>
    key === null || (key !== undefined && deleting.some(({ deleted }) => deleted.has(parent, key)));
  const missing = new Set(asked.filter((_, at) => isGone(found[at])).map(idOf));
  // A change writes its updates before its inserts.
  const comesLater =
    staged.operation === 'update' && !draft.undoing ? NewKeys.offering([draft.stage.newKeys], link, ['insert']) : null;

  const report = reporter(draft, staged, batch, columns);
  tuples.forEach((tuple, at) => {
    if (!tuple) return;
    const wanted = () => describeKey(parent, references, tuple);
    if (missing.has(idOf(tuple)))
      report(at, `It would point at a parent that does not exist: no row of "${parent.name}" has ${wanted()}.`);
    else if (comesLater?.(tuple) && !draft.stage.deleted.hasAny(parent))
      report(
        at,
        `The row of "${parent.name}" with ${wanted()} is new in this change. Add it first, and then point at it.`,
      );
  });
}

/** For rows that are orphans already and stay so. A new key or indexed value can make an engine check their parent again. */
async function warnOfOrphans(draft: Draft, staged: StagedBatch, link: Link): Promise<void> {
  const { child, columns, parent } = link;
  // So can a swap of unique values, which writes a row twice.
  const maySwap = staged.count > 1 || draft.staged.length > 1;
  const indexes = child.indexes.filter(
    (index) => (index.unique && maySwap) || columns.some((name) => index.columns.includes(name)),
  );
  const watched = [...child.key, ...[...child.foreignKeys, ...indexes].flatMap((one) => one.columns)];
  if (staged.operation !== 'update' || bearsOn(staged, columns) || !bearsOn(staged, watched)) return;
  const { before } = await valuesOf(draft, staged.read(), columns);
  if ((await findParents(draft, link, pointers(before), parent.key)).includes(null))
    draft.warnings.add(
      `Some of these rows of "${child.name}" already point at a row of "${parent.name}" that does not exist. The database may refuse to change them until that is repaired.`,
    );
}

async function checkUnique(draft: Draft, stagedBatches: StagedBatch[], unique: UniqueIndex): Promise<void> {
  const { model, index, matcher } = unique;
  const movedAway = new RowSet();
  for (const staged of stagedBatches.filter(({ operation }) => operation === 'update')) {
    const batch = staged.read();
    const [{ givenUp }, keyOf] = [await unique.movesOf(draft, batch), picker(batch.beforeColumns, model.key)];
    batch.rows.forEach(([before], at) => givenUp[at] !== null && movedAway.add(model, keyOf(before)));
  }
  const stages = [draft.stage, ...draft.unwritten].filter(({ deleted }) => deleted.hasAny(model));
  const letsGo = (key: Cell[]) =>
    movedAway.has(model, key) ||
    stages.some(({ deleted }) => (model.key.length > 0 ? deleted.has(model, key) : deleted.hasAny(model))) ||
    draft.unwritten.some(({ updated }) => updated.has(model, key));

  const claimed = new SeenKeys();
  for (const staged of stagedBatches) {
    const batch = staged.read();
    const { taken, tuples } = await unique.movesOf(draft, batch);
    if (taken.every((id) => id === null)) continue;
    const certain = await changedValues(draft, batch, unique.columns);
    const { rows } = await matcher.find(tuples, taken);
    const report = reporter(draft, staged, batch, unique.columns);
    taken.forEach((id, at) => {
      if (id === null || !certain[at]) return;
      const holder = rows[at]?.[0]?.slice(0, model.key.length);
      const value = () =>
        `"${index.columns.join(', ')}", which must be unique: ${describeKey(model, index.columns, tuples[at] ?? null)}`;
      if (holder && !letsGo(holder)) {
        const which = holder.length > 0 ? ` It is the row with ${describeKey(model, model.key, holder)}.` : '';
        report(at, `Another row of "${model.name}" already has this ${value()}.${which}`);
      } else if (claimed.add(id, 1) !== undefined) report(at, `Another row of this change gets the same ${value()}.`);
    });
  }
}

async function checkModel(draft: Draft, model: Model, stagedBatches: StagedBatch[]): Promise<void> {
  const bearing = (names: string[]) => stagedBatches.filter((staged) => bearsOn(staged, names));
  const links = linksFrom(draft.catalog, model).filter(({ constrained }) => constrained);
  for (const link of links) for (const staged of bearing(link.columns)) await checkParents(draft, staged, link);
  // An apply leaves the rest to the engine. An undo has to know of its parents, since it may switch their checks off.
  if (draft.applying) return;

  for (const link of draft.undoing ? [] : links)
    for (const staged of stagedBatches) await warnOfOrphans(draft, staged, link);
  for (const unique of uniqueIndexesOf(draft, model)) await checkUnique(draft, bearing(unique.columns), unique);
  for (const check of await checksOfNewValues(draft, model)) {
    for (const staged of bearing(check.columns)) {
      const batch = staged.read();
      if (batch.restores?.brokenChecks) continue;
      const report = reporter(draft, staged, batch, check.columns);
      const broken = await check.brokenBy(await changedValues(draft, batch, check.columns));
      broken.forEach((isBroken, at) => isBroken && report(at, check.reason));
    }
  }
}

/** Adds to the draft the rows of its stage that miss a parent, repeat a unique value or break a CHECK. */
export async function findViolations(draft: Draft): Promise<void> {
  if (draft.applying && !draft.undoing) return;
  const stagedBatches = draft.stage.batches.filter(
    ({ operation, model, cause }) =>
      operation !== 'delete' && !(cause === 'named' && draft.checkedByPlanner.has(model)),
  );
  for (const name of new Set(stagedBatches.map(({ model }) => model))) {
    draft.progress(`Checking the constraints of ${name}`, 0, null);
    await checkModel(
      draft,
      draft.catalog.model(name),
      stagedBatches.filter(({ model }) => model === name),
    );
  }
  if (!draft.applying) await checkPeriods(draft);
}
