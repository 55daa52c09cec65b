import { setImmediate as nextTurn } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { messageOf } from '../../../../db/base/errors/errors';
import { openStore } from '../../../base/files/store';
import type { Span } from '../../../base/stacks/types';
import type { Project } from '../../../project/project';
import { perProject } from '../../../project/service';
import { headOf } from '../../git/head';
import { hasTraceStore, STORE_NAME } from '../store-name';
import { MIGRATIONS, type Store } from './schema';
import { noteCommit, removeTrace, summarise, surplus, writeSpan } from './write';

/** The longest that writing holds the server before it lets a request through. */
const SLICE_MS = 2;
/** What ended longer ago, as an old line of a log did, may have run on another commit than the present one. */
const RECENT_MS = 60_000;

/** A project's stored traces. They are written a slice at a time, and in memory where the disk cannot take them. */
class Traces {
  /** Why traces will not outlast this process. */
  problem: string | null = null;
  /** The number of spans that are not yet written. */
  waiting = 0;
  #store: Store | undefined;
  #createsFile = true;
  #queue: Promise<unknown> = Promise.resolve();
  #noting: Promise<unknown> = Promise.resolve();

  constructor(private readonly project: Project) {}

  get store(): Store {
    if (this.#store) return this.#store;
    const { directory } = this.project;
    this.project.onClose(() => this.#close());
    if (!this.#createsFile && !hasTraceStore(directory)) return this.#useMemory(null);
    try {
      this.#store = openStore(directory, STORE_NAME, MIGRATIONS);
      // A power cut may lose the last traces, but cannot spoil the file. Another writer is not waited for long.
      this.#store.exec('PRAGMA synchronous = NORMAL; PRAGMA busy_timeout = 1000; PRAGMA foreign_keys = ON');
      return this.#store;
    } catch (error) {
      return this.#useMemory(messageOf(error));
    }
  }

  /** Uses the stored traces if there are any, but adds no file to a project that has none. */
  leaveNoFile(): this {
    this.#createsFile = false;
    return this;
  }

  /** Resolves when the spans can be read. */
  add(spans: readonly Span[]): Promise<void> {
    if (spans.length === 0) return Promise.resolve();
    this.waiting += spans.length;
    const { directory } = this.project;
    this.#noteCommit(spans);
    return this.#enqueue(async () => {
      await this.#inSlices(spans, (store, span) => writeSpan(store, span, directory));
      await this.#inSlices([...new Set(spans.map(({ traceId }) => traceId))], summarise);
      await this.#inSlices(surplus(this.store), removeTrace);
    }).finally(() => (this.waiting -= spans.length));
  }

  clear(): Promise<void> {
    return this.#enqueue(() => {
      const ids = this.store.prepare<[], string>('SELECT id FROM traces').pluck().all();
      return this.#inSlices(ids, removeTrace);
    });
  }

  /** Git is never waited for: its answer is added when it comes. */
  #noteCommit(spans: readonly Span[]): void {
    const since = Date.now() - RECENT_MS;
    const recent = spans.filter(
      ({ source, startedAt, milliseconds }) => source !== 'pasted' && startedAt + milliseconds > since,
    );
    const ids = [...new Set(recent.map(({ traceId }) => traceId))];
    if (ids.length === 0) return;
    const noted = headOf(this.project)
      .commit()
      .then(async (commit) => {
        if (commit) await this.#enqueue(() => this.#inSlices(ids, (store, id) => noteCommit(store, id, commit)));
      });
    this.#noting = Promise.all([this.#noting, noted.catch(() => undefined)]).then(() => undefined);
  }

  #enqueue(work: () => Promise<void>): Promise<void> {
    const done = this.#queue.then(work).catch((error: unknown) => {
      const unwritable = error instanceof Sqlite.SqliteError && /FULL|READONLY|IOERR|CORRUPT|CANTOPEN/.test(error.code);
      if (!unwritable || this.#store?.memory) throw error;
      this.#store?.close();
      this.#useMemory(`The trace store cannot be written: ${error.message}.`);
      return work();
    });
    this.#queue = done.catch(() => undefined);
    return done;
  }

  async #inSlices<Item>(items: readonly Item[], step: (store: Store, item: Item) => void): Promise<void> {
    for (let next = 0; next < items.length;) {
      const { store } = this;
      const until = performance.now() + SLICE_MS;
      const slice = store.transaction(() => {
        do step(store, items[next++] as Item);
        while (next < items.length && performance.now() < until);
      });
      slice.immediate();
      await nextTurn();
    }
  }

  #useMemory(problem: string | null): Store {
    this.problem = problem;
    return (this.#store = new Sqlite(':memory:').exec(MIGRATIONS.join('\n')));
  }

  async #close(): Promise<void> {
    await this.#noting;
    await this.#queue;
    this.#store?.close();
    // A job that is cancelled later in the project's closing opens the store once more.
    this.#store = undefined;
    this.#createsFile = false;
  }
}

export const tracesOf = perProject((project) => new Traces(project));
