import { randomBytes } from 'node:crypto';
import { closeSync, fsyncSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { decodeBatch, encodeBatch, type RecordedBatch } from '../../../db/write/batch/batch';
import { append, readAttachment, readText, type Extent } from '../../../db/write/batch/extents';
import type { Attach } from '../../../db/write/batch/row-codec';
import type { Recorder, Summary } from '../../../db/write/draft/definition';
import type { JournalledStep, Step } from '../../../db/write/draft/steps';
import { stateError } from '../../base/files/store';
import { currentTraceId } from '../traces/own';
import type { Journal, JournalRecord } from './journal';

/** Writes one change to the journal. */
export class JournalRecorder implements Recorder {
  readonly id = randomBytes(4).toString('hex');
  readonly #record: JournalRecord;
  readonly #file = `${this.id}.${process.pid}.ndjson`;
  #steps: Step<Extent>[] = [];
  #descriptor: number | undefined;

  constructor(
    private readonly journal: Journal,
    database: string,
    undoes: string | null,
  ) {
    journal.open();
    const state = { trace: currentTraceId(), bytes: 0, pid: null, committed: null, pending: null };
    this.#record = { id: this.id, at: new Date().toISOString(), database, undoes, file: this.#file, ...state };
  }

  write(step: Step): void {
    this.#guarded(() => {
      const attach: Attach = (value) => ({ ...this.#append(value), text: typeof value === 'string' });
      this.#steps.push(
        step.kind === 'schema' ? step : { ...step, batch: this.#append(encodeBatch(step.batch, attach)) },
      );
    });
  }

  prepare(summary: Summary): void {
    this.#guarded(() => {
      if (this.#descriptor !== undefined) fsyncSync(this.#descriptor);
      if (!this.#record.committed) syncFolder(this.journal.folder);
      this.journal.save(
        Object.assign(this.#record, { pid: process.pid, pending: { summary, steps: [...this.#steps] } }),
      );
    });
  }

  settle(outcome: 'committed' | 'rolled-back' | 'unknown'): void {
    const record = this.#record;
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
    this.#descriptor = undefined;
    if (outcome === 'committed') record.committed = record.pending;
    if (outcome !== 'unknown') record.pending = null;
    this.#steps = [...(record.committed?.steps ?? [])];
    try {
      this.journal.save(Object.assign(record, { pid: null }));
    } catch {
      // The record stays pending, and is settled later from the rows, as after a crash.
    }
    if (!record.committed && !record.pending) record.bytes = 0;
  }

  /** Each piece is followed by a line break. */
  #append(value: string | Uint8Array): Extent {
    this.#descriptor ??= openSync(join(this.journal.folder, this.#file), 'a', 0o600);
    const extent = { offset: this.#record.bytes, length: append(this.#descriptor, value) };
    this.#record.bytes += extent.length + append(this.#descriptor, '\n');
    return extent;
  }

  #guarded(work: () => void): void {
    try {
      work();
    } catch (error) {
      throw stateError(this.journal.directory, error);
    }
  }
}

/** Makes a new file's name durable. Windows cannot do that, and does not need it. */
function syncFolder(folder: string): void {
  if (process.platform === 'win32') return;
  const descriptor = openSync(folder, 'r');
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

export function readSteps(journal: Journal, { file }: JournalRecord, steps: Step<Extent>[]): JournalledStep[] {
  const read = (extent: Extent) => {
    let descriptor: number | undefined;
    try {
      const opened = (descriptor = openSync(join(journal.folder, file ?? ''), 'r'));
      return decodeBatch(readText(opened, extent), (attachment) => readAttachment(opened, attachment)) as RecordedBatch;
    } catch (error) {
      throw stateError(journal.directory, error);
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
  };
  return steps.map((step) => (step.kind === 'schema' ? step : { ...step, batch: () => read(step.batch) }));
}
