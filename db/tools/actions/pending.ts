import { RowsmithError } from '../../base/errors/errors';
import type { Cell } from '../../base/values/types';
import type { Model } from '../../model/types/types';
import { sameCell, type Row } from '../../write/batch/batch';
import { merged, Overlay, type Assignments, type ChangedRow } from '../../write/draft/overlay';
import { PendingKey } from './pending-key';

export type WriteKind = 'insert' | 'update' | 'trash' | 'restore' | 'destroy';

export type ActionCell = Cell | PendingKey;

export interface Write {
  /** Empty for an insert. */
  key: Cell[];
  set: Assignments<ActionCell>;
  /** Of an insert: the key columns that it does not give. */
  awaited?: PendingKey[];
}

/** Writes of one kind that can be made together. */
export interface WriteGroup {
  kind: WriteKind;
  writes: Map<Model, Write[]>;
}

function differing(set: Assignments<ActionCell>, { columns }: Model, row: Row): Assignments<ActionCell> {
  const same = columns.filter(({ name }, place) => {
    const cell = set.get(name);
    return cell !== undefined && !(cell instanceof PendingKey) && sameCell(cell, row[place] ?? null);
  });
  return same.length === 0 ? set : new Map([...set].filter(([name]) => !same.some((column) => column.name === name)));
}

const reachesOthers = (kind: WriteKind) => kind !== 'insert' && kind !== 'update';

/** An action's writes, until `handle` has returned. Of an existing row it holds the key, and not the row. */
export class Pending {
  readonly groups: WriteGroup[] = [];
  readonly overlay = new Overlay<ActionCell>();
  private readonly latest = new WeakMap<ChangedRow<ActionCell>, { group: WriteGroup; write: Write }>();
  private readonly origins = new Map<PendingKey, WriteGroup>();

  insert(model: Model, set: Assignments<ActionCell>, awaited: PendingKey[]): void {
    const group = this.groupFor('insert', model, set);
    group.writes.get(model)?.push({ key: [], set, awaited });
    for (const key of awaited) this.origins.set(key, group);
    this.overlay.insert(model, set);
  }

  change(kind: Exclude<WriteKind, 'insert'>, model: Model, key: Cell[], row: Row, set: Assignments<ActionCell>): void {
    const earlier = this.overlay.stateOf(model, key);
    if (earlier && model.key.some((name) => earlier.set.has(name))) {
      throw new RowsmithError('USAGE', `A row of "${model.name}" cannot be written again once its key has been set.`);
    }
    const group = this.groupFor(kind, model, set);
    const latest = earlier && this.latest.get(earlier);
    const write = latest?.group === group ? latest.write : { key, set };
    if (write === latest?.write) write.set = merged(write.set, set);
    else group.writes.get(model)?.push(write);
    const changed = { key, set: differing(merged(earlier?.set, set), model, row), gone: kind === 'destroy' };
    this.overlay.put(model, changed);
    this.latest.set(changed, { group, write });
  }

  /** The earliest group that a write can join without passing one that it may depend on. A loop thus takes few. */
  private groupFor(kind: WriteKind, model: Model, set: Assignments<ActionCell>): WriteGroup {
    const providers = new Set<WriteGroup>();
    for (const cell of set.values()) {
      if (!(cell instanceof PendingKey)) continue;
      const origin = this.origins.get(cell);
      if (!origin) throw new RowsmithError('USAGE', 'This key is of a row that another run of the action inserted.');
      providers.add(origin);
      cell.used = true;
    }
    const isOwnOrParent = ({ name }: Model) =>
      name === model.name || model.foreignKeys.some((key) => key.model === name);

    let found: WriteGroup | undefined;
    for (let index = this.groups.length - 1; index >= 0; index--) {
      const group = this.groups[index] as WriteGroup;
      if (providers.has(group)) break;
      if (group.kind === kind) found = group;
      if (reachesOthers(kind) || reachesOthers(group.kind) || [...group.writes.keys()].some(isOwnOrParent)) break;
    }
    if (!found) this.groups.push((found = { kind, writes: new Map() }));
    if (!found.writes.has(model)) found.writes.set(model, []);
    return found;
  }
}
