import { sizeOf } from '../../engine/contract/paced-rows';
import type { KeyId, SeenKeys } from '../../write/batch/seen-keys';
import type { Entry } from './entries';

/** The most rows, and bytes of them, that wait in memory for a unique value to be given up. */
export const MOST_WAITING = 20_000;
const MOST_WAITING_BYTES = 2 ** 24;

/** What the rows of a file offer one another: their keys to point at, or the unique values that they give up. */
type Offers = SeenKeys;

export interface Need {
  offers: Offers;
  id: KeyId;
  /** Rejects the row for the lack of it. */
  refuse: () => void;
}

export type Gift = [offers: Offers, id: KeyId];

interface Waiter {
  entry: Entry;
  needs: Need[];
  gifts: Gift[];
}

/** Rows that need something which a later row of the file may yet offer. */
export class WaitingRows {
  private readonly waiters: Waiter[] = [];
  private bytes = 0;

  get isFull(): boolean {
    return this.waiters.length >= MOST_WAITING || this.bytes >= MOST_WAITING_BYTES;
  }

  add(entry: Entry, needs: Need[], gifts: Gift[]): void {
    // Those are the fields of its whole batch.
    entry.fields = [];
    this.bytes +=
      sizeOf(entry.existing ?? []) + sizeOf(entry.source.fields.filter((field) => typeof field === 'string'));
    this.waiters.push({ entry, needs, gifts });
  }

  /** Once the file has been read: the rows, rejected where what they need never came, or came from a rejected row. */
  settle(): Waiter[] {
    const givers = new Map<Offers, Map<KeyId, Waiter>>();
    for (const waiter of this.waiters)
      for (const [offers, id] of waiter.gifts)
        givers.set(offers, (givers.get(offers) ?? new Map<KeyId, Waiter>()).set(id, waiter));
    const dependants = new Map<Waiter, [Waiter, Need][]>();
    const lost: [Waiter, Need][] = [];
    for (const waiter of this.waiters) {
      for (const need of waiter.needs.filter(({ offers, id }) => !offers.lineOf(id))) {
        const giver = givers.get(need.offers)?.get(need.id);
        if (giver && !dependants.has(giver)) dependants.set(giver, []);
        ((giver && dependants.get(giver)) ?? lost).push([waiter, need]);
      }
    }
    // The list grows as it is walked.
    for (const [waiter, need] of lost) {
      if (waiter.entry.outcome === 'rejected') continue;
      need.refuse();
      for (const dependant of dependants.get(waiter) ?? []) lost.push(dependant);
    }
    return this.waiters.splice(0);
  }
}
