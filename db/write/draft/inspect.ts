import { Handovers } from './constraints/handovers';
import { findViolations } from './constraints/violations';
import type { Draft } from './draft';
import { takeNotes } from './undoing/notes';
import { warnOfCascades, warnOfRings } from './warnings';

/** Looks over a whole stage before it is written: what would refuse it, what it may reach unseen, and what its undo needs. */
export async function inspectStage(draft: Draft): Promise<void> {
  const { stage, catalog } = draft;
  for (const staged of stage.batches.filter(({ operation }) => operation !== 'insert')) {
    await warnOfCascades(draft, catalog.model(staged.model), staged);
    if (!staged.noted) stage.addNotes(staged, await takeNotes(draft, staged.read()));
  }
  await warnOfRings(draft);
  await findViolations(draft);
  // In an apply the writer does this, and refuses in the same way.
  if (!draft.applying && draft.violations.length === 0) await Handovers.of(draft, stage.ordered());
}
