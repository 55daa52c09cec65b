import { RowsmithError } from '../../../db/base/errors/errors';
import type { Database } from '../../../db/engine/database';
import { toDifference } from '../../../db/write/batch/presentation';
import type { Change, Difference } from '../../../db/write/batch/types';
import type { ChangeDefinition } from '../../../db/write/draft/definition';
import { findOutcome } from '../../../db/write/run/outcome';
import { undoChange } from '../../../db/write/run/undo';
import type { Connection } from '../../project/connection';
import { identityOf } from '../../project/identity';
import { isAlive, journalOf, type Contents, type Journal, type JournalRecord } from './journal';
import { readSteps } from './recorder';

const PAGE_ENTRIES = 50;
const DIFFERENCE_ROWS = 100;

export interface HistoryEntry extends Omit<Change, 'cannotUndo'> {
  id: string;
  title: string;
  model: string | null;
  at: string;
  database: string;
  status: 'applied' | 'undone' | 'applying' | 'unknown';
  undoes: string | null;
  /** The project's git commit at the time. */
  commit: string | null;
  /** The id of its trace. */
  trace: string | null;
  /** Why not, or null if it can be. */
  cannotUndo: string | null;
}

/** A project's changes, as seen from the database of one of its connections. */
export class History {
  private constructor(
    private readonly journal: Journal,
    private readonly database: Database,
    readonly identity: string,
  ) {}

  /** First finds out what became of any change whose process died during its commit. */
  static async of(connection: Connection): Promise<History> {
    const [journal, database] = [journalOf(connection.project), await connection.database()];
    const identity = identityOf(database, connection.project.directory);
    for (const { id, pid } of journal.select('pending IS NOT NULL AND database = ?', [identity])) {
      // Read again once its process is known to be gone, since that may have settled it at the last moment.
      const [record] = isAlive(pid) ? [] : journal.select('id = ?', [id]);
      if (!record?.pending) continue;
      const steps = record.pending.steps.slice(record.committed?.steps.length ?? 0);
      const outcome = await findOutcome(database, readSteps(journal, record, steps)).catch(() => 'unknown');
      const committed = outcome === 'committed' ? record.pending : record.committed;
      if (outcome !== 'unknown') journal.save({ ...record, pid: null, pending: null, committed });
    }
    return new History(journal, database, identity);
  }

  /** Newest first. `before` is an entry's id. */
  list(limit = -1, before?: string): HistoryEntry[] {
    const [where, values] = before ? ['number < (SELECT number FROM changes WHERE id = ?)', [before]] : ['TRUE', []];
    return this.journal.select(where, values, limit).map((record) => this.entryOf(record));
  }

  page(before?: string): { entries: HistoryEntry[]; more: boolean } {
    const entries = this.list(PAGE_ENTRIES + 1, before);
    return { entries: entries.slice(0, PAGE_ENTRIES), more: entries.length > PAGE_ENTRIES };
  }

  entry(id: string): HistoryEntry & { statements: string[] } {
    const record = this.record(id);
    return { ...this.entryOf(record), statements: contentsOf(record).summary.statements };
  }

  /** A page of a change's old and new values. cursor = batch index × 1,000,000 + row index. */
  async differences(id: string, cursor = 0): Promise<{ differences: Difference[]; next: number | null }> {
    const record = this.record(id);
    const catalog = await this.database.catalog();
    const steps = readSteps(this.journal, record, record.file ? contentsOf(record).steps : []);
    const batches = steps.flatMap((step) => (step.kind === 'rows' ? [step.batch] : []));
    const differences: Difference[] = [];
    let [room, start] = [DIFFERENCE_ROWS, cursor % 1e6];
    for (const [index, read] of [...batches.entries()].slice(Math.floor(cursor / 1e6))) {
      if (room === 0) return { differences, next: index * 1e6 };
      const batch = read();
      const rows = batch.rows.slice(start, start + room);
      differences.push(
        toDifference({ ...batch, rows }, record.database === this.identity ? catalog.find(batch.model) : undefined),
      );
      if (start + rows.length < batch.rows.length) return { differences, next: index * 1e6 + start + rows.length };
      [room, start] = [room - rows.length, 0];
    }
    return { differences, next: null };
  }

  /** With no id: the latest change that still stands, so that undoing again goes further back. */
  undo(id?: string): ChangeDefinition {
    const standing = () => this.journal.select('undoes IS NULL').filter((record) => !this.isUndone(record));
    const candidates = id === undefined ? standing() : [this.record(id)];
    const record = candidates.find(({ database }) => database === this.identity) ?? candidates[0];
    if (!record) throw new RowsmithError('NOT_FOUND', 'There is no change to undo.');
    const entry = this.entryOf(record);
    if (entry.cannotUndo)
      throw new RowsmithError('CONFLICT', `Change ${entry.id} cannot be undone. ${entry.cannotUndo}`);
    const { steps, summary } = contentsOf(record);
    const undo = { title: this.titleOfUndo(record), model: entry.model, undoes: entry.id };
    return undoChange(undo, readSteps(this.journal, record, steps), summary.shapes);
  }

  /** Undoing an undo redoes the change that the chain began with. */
  private titleOfUndo(record: JournalRecord, isRedo = false): string {
    const [undone] = this.journal.select('id = ?', [record.undoes]);
    if (undone) return this.titleOfUndo(undone, !isRedo);
    return `${isRedo ? 'Redo' : 'Undo'}: ${contentsOf(record).summary.title}`;
  }

  private record(id: string): JournalRecord {
    const [record] = this.journal.select('id = ?', [id]);
    if (!record) throw new RowsmithError('NOT_FOUND', `There is no change "${id}" in this project's history.`);
    return record;
  }

  /** An undo can itself be undone, and then the change stands again. */
  private isUndone({ id }: JournalRecord): boolean {
    return this.journal.select('undoes = ? AND committed IS NOT NULL', [id]).some((undo) => !this.isUndone(undo));
  }

  private entryOf(record: JournalRecord): HistoryEntry {
    const { id, at, database, undoes, pending, pid, committed } = record;
    const { title, model, counts, tables, warnings } = contentsOf(record).summary;
    const status = pending ? (isAlive(pid) ? 'applying' : 'unknown') : this.isUndone(record) ? 'undone' : 'applied';
    return {
      id,
      applied: committed !== null,
      counts,
      tables,
      warnings,
      title,
      model,
      at,
      database,
      status,
      undoes,
      commit: record.commit ?? null,
      trace: record.trace,
      cannotUndo: this.obstacle(record, status),
    };
  }

  private obstacle(record: JournalRecord, status: HistoryEntry['status']): string | null {
    if (record.database !== this.identity) return `It was applied to another database, ${record.database}.`;
    if (status === 'undone') return 'It has been undone already.';
    if (status === 'applying') return 'It is still being applied.';
    const { cannotUndo } = contentsOf(record).summary;
    if (cannotUndo) return cannotUndo;
    if (status === 'unknown')
      return 'Rowsmith stopped during its commit, and the rows no longer show whether that went through.';
    if (contentsOf(record).steps.some(({ kind }) => kind === 'evidence')) return 'It was too large for the journal.';
    return record.file ? null : 'Its old values have been pruned from the journal.';
  }
}

function contentsOf({ committed, pending }: JournalRecord): Contents {
  return (committed ?? pending) as Contents;
}
