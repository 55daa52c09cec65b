import { idOf, columnNames, type Batch } from '../batch/batch';
import { NewKeys } from '../batch/new-keys';
import { describeKey, namedKey } from '../batch/presentation';
import { decodeRows } from '../batch/row-codec';
import type { ParentNote } from '../batch/undo-notes';
import { findParents } from '../draft/constraints/parents';
import { keysOf } from '../draft/constraints/report';
import { valuesOf } from '../draft/constraints/row-values';
import type { Draft } from '../draft/draft';
import { compareTables, hashMark, identityOf, judgeParent } from '../draft/undoing/parent-marks';

async function checkNote(draft: Draft, batch: Batch, note: ParentNote): Promise<void> {
  const { references, constrained } = note;
  const parent = draft.catalog.findTable(note.model);
  if (!parent || !references.every((name) => columnNames(parent).includes(name))) return;
  const target = { parent, references, constrained };
  const stages = [draft.stage, ...draft.unwritten];
  const isOffered = NewKeys.offering(
    stages.map(({ newKeys }) => newKeys),
    target,
  );
  const noted = decodeRows(note.parents).flatMap((tuple, at) => {
    const then = note.hashes[at];
    return then && !isOffered(tuple) ? [{ tuple, then }] : [];
  });
  const isKept = (_: unknown, at: number) => columnNames(parent).includes(note.marks[at]?.column ?? '');
  const marks = note.marks.filter(isKept);
  const wanted = [...parent.key, ...marks.map(({ column }) => column)];
  const found = await findParents(
    draft,
    target,
    noted.map(({ tuple }) => tuple),
    wanted,
  );
  const identity = marks.length > 0 ? await identityOf(draft, parent) : null;
  const table = compareTables(note.identity, identity);

  const putsMarksBack = changesMarks(draft, note);
  const strangers = new Set<unknown>();
  for (const [at, { tuple, then }] of noted.entries()) {
    const row = found[at];
    // Under a foreign key, a missing parent is a violation.
    if (row === null && !constrained)
      draft.warnings.add(
        `Some rows of "${batch.model}" come back as orphans: their parent in "${parent.name}" has been deleted since.`,
      );
    // The undo itself gives such a parent its old values.
    if (!row || (putsMarksBack && stages.some(({ updated }) => updated.has(parent, row.slice(0, parent.key.length)))))
      continue;
    const verdict = judgeParent(marks, then.filter(isKept), row.slice(parent.key.length).map(hashMark), table);
    if (verdict === 'other') strangers.add(idOf(tuple));
    if (verdict === 'doubtful')
      draft.warnings.add(
        `Some rows of "${batch.model}" come back to a parent in "${parent.name}" whose ${marks.map(({ column }) => column).join(' or ')} has changed since. Make sure that it is still the same one.`,
      );
  }
  if (strangers.size === 0) return;

  const [model, keys] = [draft.catalog.model(batch.model), keysOf(batch)];
  (await valuesOf(draft, batch, note.columns)).after.forEach((tuple, at) => {
    if (!tuple || !strangers.has(idOf(tuple))) return;
    const reason = `belonged to the row of "${parent.name}" with ${describeKey(parent, references, tuple)}, which is no longer the same one`;
    draft.conflict({ model: model.name, key: namedKey(model, batch.key, keys[at] ?? []), reason, theirs: null });
  });
}

const changesMarks = (draft: Draft, { model, marks }: ParentNote) =>
  [draft.stage, ...draft.unwritten]
    .flatMap(({ batches }) => batches)
    .some(
      (staged) =>
        staged.model === model &&
        staged.operation === 'update' &&
        marks.some(({ column }) => staged.afterColumns.includes(column)),
    );

/** Makes it a conflict where a row that an undo puts back would belong to another parent than it did. */
export async function checkSameParents(draft: Draft): Promise<void> {
  for (const staged of draft.stage.batches.filter(({ operation }) => operation !== 'delete')) {
    const batch = staged.read();
    for (const note of batch.restores?.parents ?? []) await checkNote(draft, batch, note);
  }
}
