// What a plan cannot foresee, and an undo cannot put back, going by the schema and the account's rights.
import type { Model } from '../../model/types/types';
import { columnNames, type BatchHead } from '../batch/batch';
import { constraintsTo, isInRequiredCycle } from '../batch/graph';
import type { Operation } from '../batch/types';
import { perDraft } from './behaviour';
import type { Draft } from './draft';

const VERBS = { insert: 'insert into', update: 'update', delete: 'delete from' };
const NOT_UNDONE = 'is not in this plan, and is not undone.';

function isDenied(model: Model, operation: Operation, names: string[]): boolean {
  if (operation === 'delete') return model.deleteDenied === true;
  return model.columns.some(
    ({ name, denied, generated }) => names.includes(name) && generated === undefined && denied?.includes(operation),
  );
}

function warnOfTriggers(draft: Draft, { name, triggers, unseen }: Model): void {
  if (triggers.length > 0)
    draft.warnings.add(
      `"${name}" has triggers (${triggers.join(', ')}). What they do ${NOT_UNDONE} An undo fires them too, and they may stand in its way.`,
    );
  else if (unseen?.includes('triggers'))
    draft.warnings.add(
      `This account may not list the triggers of "${name}". If it has any, what they do ${NOT_UNDONE}`,
    );
  else return;
  draft.audit.warnedOf.add('triggers');
}

export function warnOfBatch(draft: Draft, model: Model, { operation, afterColumns }: BatchHead): void {
  const { name, unseen = [] } = model;
  if (!model.transactional)
    draft.warnings.add(
      `"${name}" has no transactions (MyISAM or the like), so a failure halfway cannot be rolled back.`,
    );
  warnOfTriggers(draft, model);
  if (unseen.includes('rows'))
    draft.warnings.add(`"${name}" has row-level security. Its policies may refuse this change, or its undo.`);

  if (isDenied(model, operation, afterColumns)) {
    draft.warnings.add(`This account may not ${VERBS[operation]} "${name}", so the database will refuse this change.`);
  } else if (
    operation === 'insert'
      ? model.deleteDenied
      : operation === 'delete' && isDenied(model, 'insert', columnNames(model))
  ) {
    draft.forgoUndo(`This account may not ${VERBS[operation === 'insert' ? 'delete' : 'insert']} "${name}".`);
  } else if (operation === 'delete' && unseen.includes('columns')) {
    draft.forgoUndo(`This account may not read every column of "${name}", so the journal would lack some values.`);
  }
}

const checked = perDraft(() => new Set<string>());

/** For a batch that deletes rows or changes unique values: where the engine could pass that on unseen. */
export async function warnOfCascades(
  draft: Draft,
  model: Model,
  { operation, afterColumns }: BatchHead,
): Promise<void> {
  const bearsOn = (names: string[]) => operation === 'delete' || names.some((name) => afterColumns.includes(name));
  const id = JSON.stringify([model.name, operation, afterColumns]);
  if (checked(draft).has(id) || !model.indexes.some((index) => index.unique && bearsOn(index.columns))) return;
  checked(draft).add(id);

  for (const { child, references, onDelete, onUpdate } of constraintsTo(draft.catalog, model)) {
    if (!bearsOn(references) || ['RESTRICT', 'NO ACTION'].includes(operation === 'delete' ? onDelete : onUpdate))
      continue;
    if (child.statementTriggers) warnOfTriggers(draft, child);
    if (child.unseen?.includes('rows'))
      draft.warnOfUnseen(
        `"${child.name}" points at these rows and has row-level security. What happens to rows that it hides ${NOT_UNDONE}`,
      );
  }
  if (model.unseen?.includes('children'))
    draft.warnOfUnseen(
      `This account sees only some tables of the database. If others point at "${model.name}", what happens to them ${NOT_UNDONE}`,
    );
  for (const name of (await draft.writes.safeguards.outsideChildren?.(draft.session, model, draft.info)) ?? []) {
    if (draft.catalog.findTable(name)) continue;
    draft.warnOfUnseen(
      `"${name}", in another database, points at "${model.name}". What happens to its rows ${NOT_UNDONE}`,
    );
  }
}

/** Rows that need one another come back in one statement, or with foreign keys off. */
export async function warnOfRings(draft: Draft): Promise<void> {
  const { catalog, stage, dialect } = draft;
  const deletes = stage.batches.filter(({ operation }) => operation === 'delete');
  const valuesIn = (stagedBatches: typeof deletes) =>
    stagedBatches.reduce((sum, { count, beforeColumns }) => sum + count * beforeColumns.length, 0);
  if (valuesIn(deletes) <= dialect.maxParameters) return;
  const pointsElsewhere = (model: Model) => ({
    ...model,
    foreignKeys: model.foreignKeys.filter((key) => key.model !== model.name),
  });
  const cyclic = [...new Set(deletes.map(({ model }) => model))].filter((name) =>
    isInRequiredCycle(catalog, pointsElsewhere(catalog.model(name))),
  );
  if (cyclic.length > 0 && !(await draft.unchecked()))
    draft.forgoUndo(
      `The rows of ${cyclic.map((name) => `"${name}"`).join(' and ')} need one another, and are too many to be put back in one statement.`,
    );
}
