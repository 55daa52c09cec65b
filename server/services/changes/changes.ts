import { randomUUID } from 'node:crypto';
import { RowsmithError } from '../../../db/base/errors/errors';
import type { Database } from '../../../db/engine/database';
import type { Change, Plan } from '../../../db/write/batch/types';
import type { DeletingChange } from '../../../db/write/behaviours/trash';
import type { ApplyOptions, ChangeDefinition } from '../../../db/write/draft/definition';
import { applyChange } from '../../../db/write/run/apply';
import { planChange } from '../../../db/write/run/plan';
import type { Connection } from '../../project/connection';
import { identityOf } from '../../project/identity';
import type { Project } from '../../project/project';
import { perConnection } from '../../project/service';
import { commitOf } from '../git/head';
import { jobsOf } from '../jobs/jobs';
import { journalOf } from './journal';
import { JournalRecorder } from './recorder';

const KEPT_PLANS = 20;

/** The result of a job of kind `plan`. `database` is the identity of the one that it is for. */
export type ReviewedPlan = Plan & { planId: string; database: string };

const plansOf = perConnection(
  () => new Map<string, { change: ChangeDefinition; digest: string; database: Database }>(),
);

const outdatedPlan = () => new RowsmithError('CONFLICT', 'This plan is no longer current. Review the change again.');

/** Applies a change, and keeps it in the project's journal. */
export async function applyRecorded(
  connection: Connection,
  change: ChangeDefinition,
  { plannedOn, ...options }: Omit<ApplyOptions, 'recorder'> & { plannedOn?: Database } = {},
): Promise<Change> {
  const database = await connection.database();
  if (plannedOn && plannedOn !== database) throw outdatedPlan();
  if (database.readOnly !== null) throw new RowsmithError('READ_ONLY', database.readOnly);
  const { project } = connection;
  const journal = journalOf(project);
  const recorder = new JournalRecorder(journal, identityOf(database, project.directory), change.undoes ?? null);
  journal.prune();
  const commit = commitOf(project.directory);
  return applyChange(database, change, { ...options, recorder }).finally(() => journal.noteCommit(recorder.id, commit));
}

/** A plan that was just made, such as by an import's preview, and need not be made again. */
export interface ReadyPlan {
  plan: Plan;
  database: Database;
}

/** The dashboard keeps running while rowsmith.json is broken. It must not delete then: the file may declare a trash. */
function checkSettingsRead(
  { configFile }: Project,
  { permanent, undoes }: DeletingChange,
  { differences }: Plan,
): void {
  const { error } = configFile.read();
  if (!error || permanent || undoes !== undefined || differences.every(({ operation }) => operation !== 'delete'))
    return;
  const message = `These rows would be deleted for good, and rowsmith.json may declare a trash for them. Correct it first. ${error.message}`;
  throw new RowsmithError('INVALID_CONFIG', message);
}

/** Plans a change as a job, for the review dialog. Every kind of change goes to the browser this way. */
export function startPlan(connection: Connection, change: ChangeDefinition, ready?: ReadyPlan): { jobId: string } {
  return jobsOf(connection).start('plan', `Plan: ${change.title}`, async (context): Promise<ReviewedPlan> => {
    const database = await connection.database();
    const plan = ready?.database === database ? ready.plan : await planChange(database, change, context);
    checkSettingsRead(connection.project, change, plan);
    const [plans, planId] = [plansOf(connection), randomUUID()];
    plans.set(planId, { change, digest: plan.digest, database });
    for (const old of [...plans.keys()].slice(0, -KEPT_PLANS)) plans.delete(old);
    return { ...plan, planId, database: identityOf(database, connection.project.directory) };
  });
}

/** Applies a reviewed plan as a job. A plan is used once, so a double click cannot insert twice. */
export async function startApply(
  connection: Connection,
  planId: string,
  withoutUndo: boolean,
): Promise<{ jobId: string }> {
  const [plans, database] = [plansOf(connection), await connection.database()];
  const planned = plans.get(planId);
  plans.delete(planId);
  if (planned?.database !== database) throw outdatedPlan();
  const { change, digest } = planned;
  return jobsOf(connection).start('apply', change.title, (context) =>
    applyRecorded(connection, change, { ...context, digest, withoutUndo, plannedOn: database }),
  );
}
