import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { RowsmithError, toRowsmithError, type ErrorCode, type Path } from '../../../db/base/errors/errors';
import type { Progress } from '../../../db/write/batch/types';
import type { Connection } from '../../project/connection';
import { perConnection } from '../../project/service';
import { traceOperation } from '../traces/own';

const KEPT = 50;

export interface JobContext {
  signal: AbortSignal;
  onProgress: (progress: Progress) => void;
  traceId?: string | null;
}

export interface JobState {
  id: string;
  /** Says what `result` is, and which screen shows it. */
  kind: string;
  title: string;
  status: 'running' | 'done' | 'failed' | 'cancelled';
  progress: Progress | null;
  traceId: string | null;
  result?: unknown;
  error?: { code: ErrorCode; message: string; path?: Path };
}

interface Job {
  state: JobState;
  controller: AbortController;
  ended: Promise<void>;
}

/** Long work that reports progress, can be cancelled, and outlives the page that started it. */
class Jobs {
  readonly #jobs = new Map<string, Job>();

  constructor(private readonly connection: Connection) {}

  start(kind: string, title: string, work: (context: JobContext) => Promise<unknown>): { jobId: string } {
    const state: JobState = { id: randomUUID(), kind, title, status: 'running', progress: null, traceId: null };
    const controller = new AbortController();
    const ended = traceOperation(this.connection.project, title, async (traceId) => {
      state.traceId = traceId;
      return work({ traceId, signal: controller.signal, onProgress: (progress) => (state.progress = progress) });
    }).then(
      (result) => void Object.assign(state, { status: 'done', result }),
      (thrown: unknown) => {
        const { code, message, path } = toRowsmithError(thrown);
        Object.assign(state, { status: code === 'CANCELLED' ? 'cancelled' : 'failed', error: { code, message, path } });
      },
    );
    this.#jobs.set(state.id, { state, controller, ended });
    const over = [...this.#jobs.values()].filter((job) => job.state.status !== 'running');
    for (const job of over.slice(0, -KEPT)) this.#jobs.delete(job.state.id);
    return { jobId: state.id };
  }

  /** The job's state as soon as it ends, or after `milliseconds` if it has not. */
  async watch(id: string, milliseconds: number): Promise<JobState> {
    const { state, ended } = this.#get(id);
    await Promise.race([ended, sleep(milliseconds, null, { ref: false })]);
    return state;
  }

  running(): JobState[] {
    return [...this.#jobs.values()].map(({ state }) => state).filter(({ status }) => status === 'running');
  }

  /** Waits for the end, which is "done" if the work was already past turning back. */
  async cancel(id: string): Promise<JobState> {
    const { state, controller, ended } = this.#get(id);
    controller.abort();
    await ended;
    return state;
  }

  async close(): Promise<void> {
    await Promise.all(this.running().map(({ id }) => this.cancel(id)));
  }

  #get(id: string): Job {
    const job = this.#jobs.get(id);
    if (!job) throw new RowsmithError('NOT_FOUND', 'This job is no longer known. Rowsmith may have been restarted.');
    return job;
  }
}

export const jobsOf = perConnection((connection) => new Jobs(connection));
