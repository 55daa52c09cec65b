import type { Cell } from '../../base/values/types';
import type { Model } from '../../model/types/types';
import { idOf, type RowId } from './batch';

/** The bits of a small integer, which a map holds without an object of its own. */
const BITS = 30;

interface Keys {
  /** Whole numbers that lie close together share an entry, a bit each. */
  numbers: Map<number, number>;
  others: Set<RowId>;
}

const isNumbered = (id: RowId): id is number => Number.isSafeInteger(id) && (id as number) >= 0;
const entryOf = (id: number) => (id - (id % BITS)) / BITS;
const bitOf = (id: number) => 1 << (id % BITS);

const holds = ({ numbers, others }: Keys, id: RowId) =>
  isNumbered(id) ? ((numbers.get(entryOf(id)) ?? 0) & bitOf(id)) !== 0 : others.has(id);

/** Rows by their key, for each model. */
export class RowSet {
  size = 0;
  private readonly keys = new Map<string, Keys>();

  has({ name }: Pick<Model, 'name'>, key: Cell[]): boolean {
    const keys = this.keys.get(name);
    return keys !== undefined && holds(keys, idOf(key));
  }

  hasAny(model: Pick<Model, 'name'>): boolean {
    return this.keys.has(model.name);
  }

  /** False if it was there already. */
  add({ name }: Pick<Model, 'name'>, key: Cell[]): boolean {
    let keys = this.keys.get(name);
    if (!keys) this.keys.set(name, (keys = { numbers: new Map(), others: new Set() }));
    const id = idOf(key);
    if (holds(keys, id)) return false;
    if (isNumbered(id)) keys.numbers.set(entryOf(id), (keys.numbers.get(entryOf(id)) ?? 0) | bitOf(id));
    else keys.others.add(id);
    this.size++;
    return true;
  }
}
