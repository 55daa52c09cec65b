import { toRowsmithError } from '../../../db/base/errors/errors';
import type { Progress } from '../../../db/write/batch/types';
import type { Connection } from '../../project/connection';
import { perConnection } from '../../project/service';
import { jobsOf } from '../../services/jobs/jobs';

/** The application writes too, so a result does not stand for ever. */
const FRESH_FOR = 15 * 60_000;
/** A check that nobody asked for is given up after this long, and then waits to be asked. */
const UNASKED_LIMIT = 5000;

/** One question about the data, which takes a scan to answer. */
export interface Check<Result = unknown> {
  id: string;
  title: string;
  /** Too costly to run unasked. */
  large: boolean;
  /** Differs once the question, the database, or what we have written to its tables does. */
  version: string;
  run(signal: AbortSignal): Promise<Result>;
}

interface CheckState<Result> {
  id: string;
  /** One that is `due` runs unasked. One that is `waiting` does not. */
  status: 'due' | 'waiting' | 'running' | 'done' | 'failed';
  /** Only when it is done. */
  result: Result | null;
  checkedAt: number | null;
  error: string | null;
  /** The trace of the job that ran it. */
  traceId?: string | null;
}

interface LastRun extends Pick<CheckState<unknown>, 'status' | 'result' | 'error' | 'traceId'> {
  version: string;
  at: number;
}

/** Runs checks as jobs, and remembers what they found. */
class Checks {
  readonly #lastRuns = new Map<string, LastRun>();

  constructor(private readonly connection: Connection) {}

  stateOf<Result>({ id, version, large }: Check<Result>): CheckState<Result> {
    const lastRun = this.#lastRuns.get(id);
    const expired = lastRun?.status === 'done' && !large && Date.now() - lastRun.at > FRESH_FOR;
    if (lastRun?.version !== version || expired)
      return { id, status: large ? 'waiting' : 'due', result: null, checkedAt: null, error: null };
    const { status, result, error, at, traceId } = lastRun;
    return { id, status, result: result as Result | null, checkedAt: status === 'done' ? at : null, error, traceId };
  }

  running(): { jobId: string; progress: Progress | null }[] {
    const jobs = jobsOf(this.connection).running();
    return jobs.filter(({ kind }) => kind === 'check').map(({ id, progress }) => ({ jobId: id, progress }));
  }

  /** Starts one job for the checks in `asked`, or without that for those that are due. They take turns on one connection. */
  start(all: Check[], asked?: string[]): void {
    const wanted = all.filter((check) => {
      const { status } = this.stateOf(check);
      return asked ? asked.includes(check.id) && status !== 'running' : status === 'due';
    });
    if (wanted.length === 0) return;
    const queue = wanted.map((check) => {
      const lastRun: LastRun = { version: check.version, status: 'running', result: null, error: null, at: Date.now() };
      this.#lastRuns.set(check.id, lastRun);
      return { check, lastRun };
    });
    const title = wanted.length === 1 ? `Check ${wanted[0]?.title ?? ''}` : 'Check the health of the data';
    jobsOf(this.connection).start('check', title, async ({ signal, onProgress, traceId }) => {
      for (const [done, { check, lastRun }] of queue.entries()) {
        onProgress({ step: `Checking ${check.title}`, done, total: queue.length > 1 ? queue.length : null });
        Object.assign(lastRun, await outcomeOf(check, signal, asked ? undefined : UNASKED_LIMIT), {
          at: Date.now(),
          traceId,
        });
      }
    });
  }
}

async function outcomeOf(check: Check, cancel: AbortSignal, limit?: number): Promise<Partial<LastRun>> {
  if (cancel.aborted) return { status: 'waiting' };
  const stop = new AbortController();
  const abort = () => stop.abort();
  const timer = limit === undefined ? undefined : setTimeout(abort, limit);
  cancel.addEventListener('abort', abort);
  try {
    return { status: 'done', result: await check.run(stop.signal) };
  } catch (error) {
    return stop.signal.aborted ? { status: 'waiting' } : { status: 'failed', error: toRowsmithError(error).message };
  } finally {
    clearTimeout(timer);
    cancel.removeEventListener('abort', abort);
  }
}

export const checksOf = perConnection((connection) => new Checks(connection));
