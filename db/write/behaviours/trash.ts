import type { Model } from '../../model/types/types';
import type { Row } from '../batch/batch';
import type { PlannerDraft } from '../draft/boundary';
import type { ChangeDefinition } from '../draft/definition';
import { withDistinctKeys } from '../draft/inheritance';
import { refuseUnusableTrash } from '../draft/unusable-trash';
import { stampCell } from './timestamps';
import { Family, trashColumn, writeStamp } from './trash-family';
import { momentOf } from './trash-stamps';

/** `permanent` says that the user asked for its deletes to skip the trash. */
export type DeletingChange = ChangeDefinition & { permanent?: boolean };

type Rows = AsyncIterable<Row[]> | Row[][];

/** The rows and their descendants. Rows that are already where they are to go are counted as unchanged. */
async function familyOf(draft: PlannerDraft, model: Model, batches: Rows, trashed: boolean): Promise<Family> {
  const [family, { stampOf }] = [new Family(draft), trashColumn(model)];
  for await (const rows of withDistinctKeys(draft, model, batches)) {
    const moving = rows.filter((row) => (stampOf(row) !== null) === trashed);
    draft.leaveAlone('unchanged', rows.length - moving.length);
    family.take(model, 'named', moving);
  }
  await family.gather();
  return family;
}

/** Moves rows to the trash, with their live descendants. They all get one stamp, by which a restore knows them. */
export async function trashRows(draft: PlannerDraft, model: Model, batches: Rows): Promise<void> {
  const { members, earlier } = await familyOf(draft, model, batches, false);
  // A child that was trashed by itself in this very second must not pass for part of this delete.
  let instant = draft.context.now;
  for (let clash = true, tries = 0; clash && tries < 60; tries++) {
    clash = false;
    for (const [child, stamps] of earlier)
      clash ||= stamps.has(momentOf(await stampCell(draft, trashColumn(child).column, instant)));
    if (clash) instant = new Date(instant.getTime() + 1000);
  }
  for (const member of members)
    await writeStamp(draft, member, await stampCell(draft, trashColumn(member.model).column, instant));
}

/** Brings rows back from the trash, with the descendants that went there with them and no others. */
export async function restoreRows(draft: PlannerDraft, model: Model, batches: Rows): Promise<void> {
  for (const member of (await familyOf(draft, model, batches, true)).members) await writeStamp(draft, member, null);
}

/** Trashes the rows of a model that has a trash, unless `force` is set. Deletes any others for good. */
export async function deleteRows(draft: PlannerDraft, model: Model, batches: Rows, force = false): Promise<void> {
  if (model.softDelete && !force) return trashRows(draft, model, batches);
  for await (const rows of batches) {
    if (!force) await refuseUnusableTrash(draft, model, rows);
    await draft.delete(model, rows);
  }
}
