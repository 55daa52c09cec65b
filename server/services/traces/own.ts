import { AsyncLocalStorage } from 'node:async_hooks';
import { randomUUID } from 'node:crypto';
import { observeStatements } from '../../../db/engine/contract/session';
import { observeDeprecations } from '../../../db/model/types/deprecations';
import type { Span } from '../../base/stacks/types';
import type { Project } from '../../project/project';
import { perProject } from '../../project/service';
import { Recording } from './recording';

/** Long enough for a page's requests to be answered before any of their traces is written. */
const WRITE_DELAY_MS = 400;

/** Holds the spans of finished operations, and hands them to the store in batches. */
class Outbox {
  #spans: Span[] = [];
  #timer: NodeJS.Timeout | undefined;
  #written: Promise<unknown> = Promise.resolve();
  #closed = false;

  constructor(private readonly project: Project) {}

  add(spans: Span[]): void {
    this.#spans.push(...spans);
    // A job that is cancelled by the project's closing ends after this has closed.
    if (this.#closed) this.project.onClose(() => this.flush());
    else this.#timer ??= setTimeout(() => void this.flush(), WRITE_DELAY_MS).unref();
  }

  /** Never fails: a lost trace is no reason to fail an operation. */
  async flush(): Promise<void> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const spans = this.#spans.splice(0);
    if (spans.length > 0) {
      this.#written = import('./storage/traces')
        .then(({ tracesOf }) => tracesOf(this.project).add(spans))
        .catch(() => undefined);
    }
    await this.#written;
  }

  close(): Promise<void> {
    this.#closed = true;
    return this.flush();
  }
}

const outboxOf = perProject((project) => new Outbox(project));

/** Resolves when the trace of every operation that has ended can be read. */
export const flushOwnTraces = (project: Project) => outboxOf(project).flush();

const traceIds = new AsyncLocalStorage<string>();

/** Of the operation that the caller is part of. */
export const currentTraceId = () => traceIds.getStore() ?? null;

interface TraceOptions {
  /** Keeps no trace of work that ran no statement and did not fail, or that was called off. */
  onlyIfEventful?: boolean;
  /** Called when the work has ended, if its trace is kept. */
  onTrace?: (traceId: string) => void;
}

/** Runs one of Rowsmith's own operations. `work` is given the id of its trace. `name` must hold none of its input. */
export async function traceOperation<T>(
  project: Project,
  name: string,
  work: (traceId: string) => Promise<T>,
  { onlyIfEventful = false, onTrace }: TraceOptions = {},
): Promise<T> {
  const outbox = outboxOf(project);
  const recording = new Recording(randomUUID().replaceAll('-', ''), name);
  try {
    return await observeStatements(recording.observe, () =>
      observeDeprecations(recording.deprecate, () => traceIds.run(recording.traceId, work, recording.traceId)),
    );
  } catch (error) {
    recording.fail(error);
    throw error;
  } finally {
    if (!onlyIfEventful || recording.isEventful) {
      outbox.add(recording.end());
      onTrace?.(recording.traceId);
    }
  }
}
