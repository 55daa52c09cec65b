import { RowsmithError } from '../../base/errors/errors';
import type { Cell } from '../../base/values/types';
import type { Model } from '../../model/types/types';
import { idOf, sameCell, type Row, type RowId } from '../../write/batch/batch';
import { PendingKey } from './pending-key';

export type WriteKind = 'insert' | 'update' | 'trash' | 'restore' | 'destroy';

/** Fitted cells by column. Rows that get the same ones share a map. */
export type Assignments = ReadonlyMap<string, Cell | PendingKey>;

export interface Write {
  /** Empty for an insert. */
  key: Cell[];
  set: Assignments;
  /** Of an insert: the key columns that it does not give. */
  awaited?: PendingKey[];
}

/** Writes of one kind that can be made together. */
export interface Step {
  kind: WriteKind;
  writes: Map<Model, Write[]>;
}

/** What the action has made of an existing row so far. */
export interface RowState {
  /** Only what differs from the database. */
  set: Assignments;
  gone: boolean;
  /** Its latest write. */
  step: Step;
  write: Write;
}

export interface PendingTable {
  rows: Map<RowId, RowState>;
  /** That any of `rows` has been given a value in. */
  columns: Set<string>;
  anyGone: boolean;
  inserts: Assignments[];
}

const merged = (earlier: Assignments | undefined, later: Assignments) =>
  earlier ? new Map([...earlier, ...later]) : later;

function differing(set: Assignments, { columns }: Model, row: Row): Assignments {
  const same = columns.filter(({ name }, place) => {
    const cell = set.get(name);
    return cell !== undefined && !(cell instanceof PendingKey) && sameCell(cell, row[place] ?? null);
  });
  return same.length === 0 ? set : new Map([...set].filter(([name]) => !same.some((column) => column.name === name)));
}

const reachesOthers = (kind: WriteKind) => kind !== 'insert' && kind !== 'update';

/** An action's writes, until `handle` has returned. Of an existing row it holds the key, and not the row. */
export class Pending {
  readonly steps: Step[] = [];
  readonly tables = new Map<Model, PendingTable>();
  private readonly origins = new Map<PendingKey, Step>();

  insert(model: Model, set: Assignments, awaited: PendingKey[]): void {
    const step = this.stepFor('insert', model, set);
    step.writes.get(model)?.push({ key: [], set, awaited });
    for (const key of awaited) this.origins.set(key, step);
    this.tableOf(model).inserts.push(set);
  }

  change(kind: Exclude<WriteKind, 'insert'>, model: Model, key: Cell[], row: Row, set: Assignments): void {
    const table = this.tableOf(model);
    const earlier = table.rows.get(idOf(key));
    if (earlier && model.key.some((name) => earlier.set.has(name))) {
      throw new RowsmithError('USAGE', `A row of "${model.name}" cannot be written again once its key has been set.`);
    }
    const step = this.stepFor(kind, model, set);
    const write = earlier?.step === step ? earlier.write : { key, set };
    if (write === earlier?.write) write.set = merged(write.set, set);
    else step.writes.get(model)?.push(write);
    const changed = differing(merged(earlier?.set, set), model, row);
    table.rows.set(idOf(key), { set: changed, gone: kind === 'destroy', step, write });
    for (const name of changed.keys()) table.columns.add(name);
    table.anyGone ||= kind === 'destroy';
  }

  stateOf(model: Model, key: Cell[]): RowState | undefined {
    return this.tables.get(model)?.rows.get(idOf(key));
  }

  private tableOf(model: Model): PendingTable {
    const table = this.tables.get(model) ?? { rows: new Map(), columns: new Set(), anyGone: false, inserts: [] };
    this.tables.set(model, table);
    return table;
  }

  /** The earliest step that a write can join without passing one that it may depend on. A loop thus takes few. */
  private stepFor(kind: WriteKind, model: Model, set: Assignments): Step {
    const providers = new Set<Step>();
    for (const cell of set.values()) {
      if (!(cell instanceof PendingKey)) continue;
      const origin = this.origins.get(cell);
      if (!origin) throw new RowsmithError('USAGE', 'This key is of a row that another run of the action inserted.');
      providers.add(origin);
      cell.used = true;
    }
    const isOwnOrParent = ({ name }: Model) =>
      name === model.name || model.foreignKeys.some((key) => key.model === name);

    let found: Step | undefined;
    for (let index = this.steps.length - 1; index >= 0; index--) {
      const step = this.steps[index] as Step;
      if (providers.has(step)) break;
      if (step.kind === kind) found = step;
      if (reachesOthers(kind) || reachesOthers(step.kind) || [...step.writes.keys()].some(isOwnOrParent)) break;
    }
    if (!found) this.steps.push((found = { kind, writes: new Map() }));
    if (!found.writes.has(model)) found.writes.set(model, []);
    return found;
  }
}
