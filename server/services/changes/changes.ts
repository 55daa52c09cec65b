import { randomUUID } from 'node:crypto';
import { RowsmithError } from '../../../db/base/errors/errors';
import type { Database } from '../../../db/engine/database';
import type { Change, Plan } from '../../../db/write/batch/types';
import type { DeletingChange } from '../../../db/write/behaviours/trash';
import type { ApplyOptions, ChangeDefinition } from '../../../db/write/draft/definition';
import { applyChange } from '../../../db/write/run/apply';
import { planChange } from '../../../db/write/run/plan';
import type { Project } from '../../project/project';
import { defineService } from '../../project/service';
import { commitOf } from '../git/head';
import { jobsOf } from '../jobs/jobs';
import { journalOf } from './journal';
import { JournalRecorder } from './recorder';
import { identify } from './shown-database';

const KEPT_PLANS = 20;

/** The result of a job of kind `plan`. `database` is the identity of the one that it is for. */
export type ReviewedPlan = Plan & { planId: string; database: string };

const plansOf = defineService(
  () => new Map<string, { change: ChangeDefinition; digest: string; database: Database }>(),
);

const outdatedPlan = () => new RowsmithError('CONFLICT', 'This plan is no longer current. Review the change again.');

/** Applies a change, and keeps it in the project's journal. */
export async function applyRecorded(
  project: Project,
  change: ChangeDefinition,
  { plannedOn, ...options }: Omit<ApplyOptions, 'recorder'> & { plannedOn?: Database } = {},
): Promise<Change> {
  const database = await project.database();
  if (plannedOn && plannedOn !== database) throw outdatedPlan();
  if (database.readOnly !== null) throw new RowsmithError('READ_ONLY', database.readOnly);
  const journal = journalOf(project);
  const recorder = new JournalRecorder(journal, identify(project, database), change.undoes ?? null);
  journal.prune();
  const commit = commitOf(project.directory);
  return applyChange(database, change, { ...options, recorder }).finally(() => journal.noteCommit(recorder.id, commit));
}

/** A plan that has just been made for another purpose. */
export interface ReadyPlan {
  plan: Plan;
  database: Database;
}

/** The dashboard outlives a mistake in rowsmith.json, but the settings that it cannot read may declare a trash. */
function checkSettingsRead(project: Project, { permanent, undoes }: DeletingChange, { differences }: Plan): void {
  const { error } = project.configFile.read();
  if (!error || permanent || undoes !== undefined || differences.every(({ operation }) => operation !== 'delete'))
    return;
  const message = `These rows would be deleted for good, and rowsmith.json may declare a trash for them. Correct it first. ${error.message}`;
  throw new RowsmithError('INVALID_CONFIG', message);
}

/** Plans a change as a job, for the review dialog. Every kind of change goes to the browser this way. */
export function startPlan(project: Project, change: ChangeDefinition, ready?: ReadyPlan): { jobId: string } {
  return jobsOf(project).start('plan', `Plan: ${change.title}`, async (context): Promise<ReviewedPlan> => {
    const database = await project.database();
    const plan = ready?.database === database ? ready.plan : await planChange(database, change, context);
    checkSettingsRead(project, change, plan);
    const [plans, planId] = [plansOf(project), randomUUID()];
    plans.set(planId, { change, digest: plan.digest, database });
    for (const old of [...plans.keys()].slice(0, -KEPT_PLANS)) plans.delete(old);
    return { ...plan, planId, database: identify(project, database) };
  });
}

/** Applies a reviewed plan as a job. A plan is used once, so a double click cannot insert twice. */
export async function startApply(project: Project, planId: string, withoutUndo: boolean): Promise<{ jobId: string }> {
  const [plans, database] = [plansOf(project), await project.database()];
  const planned = plans.get(planId);
  plans.delete(planId);
  if (planned?.database !== database) throw outdatedPlan();
  const { change, digest } = planned;
  return jobsOf(project).start('apply', change.title, (context) =>
    applyRecorded(project, change, { ...context, digest, withoutUndo, plannedOn: database }),
  );
}
