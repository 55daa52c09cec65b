import { setImmediate as nextTurn } from 'node:timers/promises';
import { RowsmithError } from '../../base/errors/errors';
import type { RowKey } from '../../base/values/grid-types';
import type { Cell } from '../../base/values/types';
import type { Model } from '../../model/types/types';
import type { PlannerDraft } from '../../write/draft/boundary';
import { selectedRows, type Selection } from '../edit/bulk';
import { existingRows } from '../edit/keys';
import { Pending } from './pending';
import { Reads } from './reads';
import type { ActionDatabase, ActionRow, ActionSelection } from './types';
import { Writes } from './writes';

/** The rows that a model's action is started on. */
export type Target = Omit<Selection, 'model'> | { keys: RowKey[] };

/** What one run of an action can do to the database. Calls take turns, so `Promise.all` is safe. */
export class Operations {
  readonly pending = new Pending();
  /** Writes that failed. Each fails the action, even if it was caught or never awaited. */
  readonly failures: unknown[] = [];
  phase: 'authorize' | 'handle' | 'ended' = 'authorize';
  private readonly reads: Reads;
  private readonly writes: Writes;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly draft: PlannerDraft) {
    this.reads = new Reads(draft, this.pending);
    this.writes = new Writes(draft, this.pending, this.reads);
  }

  database(): ActionDatabase {
    const { reads, writes } = this;
    const insert = (name: string, values: unknown) =>
      this.write(name, async (model) => {
        if (!Array.isArray(values)) return writes.insert(model, values);
        const keys = [];
        for (const row of values) keys.push(await writes.insert(model, row));
        return keys;
      });
    return {
      query: <Row>(name: string, conditions?: unknown) =>
        this.inTurn(() => reads.query(name, conditions)) as Promise<Row[]>,
      insert: insert as ActionDatabase['insert'],
      upsert: (name, values, { key } = {}) =>
        this.write(name, async (model) => {
          for (const row of [values].flat()) await writes.upsert(model, row, key);
        }),
      update: (name, conditions, set, { all } = {}) =>
        this.write(name, (model) => writes.update(model, reads.find(model, conditions, all), set)),
      delete: (name, conditions, { all, force } = {}) =>
        this.write(name, (model) => writes.delete(model, reads.find(model, conditions, all), force)),
      restore: (name, conditions, { all } = {}) =>
        this.write(name, (model) => writes.restore(model, reads.find(model, conditions, all, 'only'))),
    };
  }

  /** Finds the rows, and in an apply locks them. */
  async select(name: string, target: Target): Promise<ActionSelection> {
    const { draft, reads, writes } = this;
    const model = draft.catalog.model(name);
    if (model.key.length === 0) draft.writable(name);
    const keys: Cell[][] = [];
    const batches =
      'keys' in target
        ? [await existingRows(draft, model, target.keys)]
        : selectedRows(draft, model, { ...target, model: name });
    for await (const rows of batches) for (const row of rows) if (row) keys.push(draft.identity(model, row));
    draft.checkApplicable();

    const found = () => reads.byKeys(model, keys);
    const rows = async () => {
      const all: ActionRow[] = [];
      for await (const batch of found()) for (const row of batch) all.push(reads.present(model, row));
      return all;
    };
    return {
      count: keys.length,
      rows: <Row>() => this.inTurn(rows) as Promise<Row[]>,
      update: (set) => this.write(name, () => writes.update(model, found(), set)),
      delete: ({ force } = {}) => this.write(name, () => writes.delete(model, found(), force)),
      restore: () => this.write(name, () => writes.restore(model, found())),
    };
  }

  /** Waits for the calls that the action did not, and refuses any later one. */
  async end(orderly: boolean): Promise<void> {
    for (let last; last !== this.queue;) {
      if (!orderly) this.phase = 'ended';
      await (last = this.queue);
      await nextTurn();
    }
    this.phase = 'ended';
  }

  private write<T>(name: string, work: (model: Model) => Promise<T>): Promise<T> {
    const { phase } = this;
    const checked = () => {
      if (phase === 'authorize') throw new RowsmithError('USAGE', '"authorize" cannot write.');
      return work(this.draft.writable(name));
    };
    return this.inTurn(checked, this.failures);
  }

  private inTurn<T>(work: () => Promise<T>, failures?: unknown[]): Promise<T> {
    // Made here, where the stack still leads to the action's own line.
    const site = new Error();
    const result = this.queue.then(async () => {
      if (this.phase === 'ended') throw new RowsmithError('USAGE', 'The action has ended. Is an "await" missing?');
      try {
        return await work();
      } catch (error) {
        if (error instanceof RowsmithError) error.stack = site.stack;
        failures?.push(error);
        throw error;
      }
    });
    this.queue = result.catch(() => undefined);
    return result;
  }
}
