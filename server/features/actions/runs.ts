import { isObject } from '../../../db/base/errors/json';
import type { Result } from '../../../db/tools/actions/result';
import { MASK } from '../../base/stacks/secrets';
import type { Connection } from '../../project/connection';
import { perConnection } from '../../project/service';
import { startPlan } from '../../services/changes/changes';
import { prepareRun, type RunRequest } from './actions';
import type { Run } from './runnable';

const KEPT_RUNS = 20;
const SHOWN_VALUES = 5000;
const SHOWN_CHARACTERS = 10_000;

/** By the job of their preview. */
const runsOf = perConnection(() => new Map<string, Run>());

/** Previews an action as a job, for the review dialog. */
export async function startPreview(connection: Connection, request: RunRequest): Promise<{ jobId: string }> {
  const [run, runs] = [await prepareRun(connection, request), runsOf(connection)];
  const job = startPlan(connection, run);
  runs.set(job.jobId, run);
  for (const old of [...runs.keys()].slice(0, -KEPT_RUNS)) runs.delete(old);
  return job;
}

/** What an action last returned, for the browser: cut short, and masked wherever a secret column gives the name. */
export async function resultOf(connection: Connection, jobId: string): Promise<{ value: Result; cut: boolean } | null> {
  const result = runsOf(connection).get(jobId)?.result;
  if (result === undefined) return null;
  const { models } = await connection.catalog();
  const secrets = new Set(models.flatMap(({ columns }) => columns.flatMap(({ name, secret }) => (secret ? name : []))));
  let [left, cut] = [SHOWN_VALUES, false];
  const hasRoom = () => left-- > 0 || !(cut = true);
  const show = (value: Result): Result => {
    if (Array.isArray(value)) return value.flatMap((item) => (hasRoom() ? [show(item)] : []));
    if (typeof value === 'string') cut ||= value.length > SHOWN_CHARACTERS;
    if (!isObject(value)) return typeof value === 'string' ? value.slice(0, SHOWN_CHARACTERS) : value;
    const entries = Object.entries(value).flatMap(([name, item]) =>
      hasRoom() ? [[name, secrets.has(name) && item !== null ? MASK : show(item)] as const] : [],
    );
    return Object.fromEntries(entries);
  };
  const value = show(result);
  return { value, cut };
}
