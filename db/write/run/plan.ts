import { inline } from '../../engine/contract/render';
import type { Session } from '../../engine/contract/session';
import type { Database } from '../../engine/database';
import { contextOf } from '../../read/query/run';
import { sampleStatements, toDifference } from '../batch/presentation';
import type { Plan } from '../batch/types';
import { behaviours } from '../behaviours';
import { JOURNAL_LIMIT, type ChangeDefinition, type PlanOptions, type Summary } from '../draft/definition';
import { Draft, type DraftOptions } from '../draft/draft';

export async function withDraft<T>(
  database: Database,
  session: Session,
  change: ChangeDefinition,
  options: Pick<DraftOptions, 'signal' | 'onProgress' | 'sink' | 'context' | 'digests'>,
  work: (draft: Draft) => Promise<T>,
): Promise<T> {
  const { info, config } = database;
  const kind = { undoing: change.undoes !== undefined, ofAction: change.isAction };
  const draft = new Draft({ ...options, ...kind, session, info, config, behaviours, journalled: true });
  return work(draft).finally(() => draft.close());
}

/** A column or a cascade that is newer than the catalog would be missing from the journal. */
export function freshContext(database: Database) {
  database.refresh();
  return contextOf(database, { strict: true });
}

export function summarise(draft: Draft, change: ChangeDefinition): Summary {
  const { title, model, cannotUndo = draft.cannotUndo } = change;
  const named = model === null ? undefined : draft.catalog.find(model);
  const statements = sampleStatements([...draft.tally.samples.values()], draft.catalog, draft);
  for (const { model: name, statement } of draft.schemaSteps) {
    draft.tally.tableOf(name);
    statements.push(`${inline(statement, draft.dialect)};`);
  }
  const warnings = [...draft.catalog.warnings, ...draft.warnings];
  return { title, model: named?.name ?? model, ...draft.tally.counts(named), warnings, statements, cannotUndo };
}

/** Works out what a change would do. It runs in a read-only session, so it changes nothing, not even a counter. */
export async function planChange(
  database: Database,
  change: ChangeDefinition,
  options: PlanOptions = {},
): Promise<Plan> {
  const { signal, onProgress, journalLimit = JOURNAL_LIMIT } = options;
  const context = await freshContext(database);
  const plan = async (draft: Draft): Promise<Plan> => {
    await change.plan(draft);
    await draft.flush();
    await draft.looseChildren.warn();
    const { tally, blockers, conflicts, violations, catalog } = draft;
    const differences = [...tally.samples.values()].flatMap(({ batches }) =>
      batches.map((read) => {
        const batch = read();
        return toDifference(batch, catalog.find(batch.model));
      }),
    );
    return {
      ...summarise(draft, change),
      differences,
      blockers,
      conflicts,
      violations,
      tooLarge: tally.bytes > journalLimit,
      digest: draft.digest,
    };
  };
  const draftOptions = { context, signal, onProgress, digests: !change.live };
  return database.read((session) => withDraft(database, session, change, draftOptions, plan), { signal });
}
