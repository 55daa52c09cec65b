import { hashCells } from './hash';

const SLOT = 3;

/** What equal keys share. A whole number stays one, since that is quicker to tell apart than its text. */
export type KeyId = string | number;

/** No two safe integers share these bits. */
function bitsOf(id: KeyId): { high: number; low: number } {
  if (typeof id === 'string') return hashCells([id]);
  const high = Math.floor(id / 2 ** 32) | 0;
  const low = Math.imul((id | 0) ^ Math.imul(high, 0x85ebca6b), 0x9e3779b1);
  return { high, low: low ^ (low >>> 15) };
}

/**
 * The line at which each key was first seen. It keeps a 64-bit hash in place of the key, so that a million take 25 MB
 * however long they are. Two keys share a hash in one of thirty million files of that size, and one is then rejected.
 */
export class SeenKeys {
  private slots = new Int32Array(SLOT * 1024);
  private count = 0;

  lineOf(id: KeyId): number | undefined {
    const { high, low } = bitsOf(id);
    return this.slots[this.place(high, low)] || undefined;
  }

  /** Gives the earlier line if the key has one, and then keeps that. `line` is at least 1. */
  add(id: KeyId, line: number): number | undefined {
    if (this.count * 2 * SLOT >= this.slots.length) this.grow();
    const { high, low } = bitsOf(id);
    const earlier = this.slots[this.place(high, low)] || undefined;
    if (earlier === undefined) this.put(line, high, low);
    return earlier;
  }

  /** Where the hash is, or the free slot in which it belongs. */
  private place(high: number, low: number): number {
    const { slots } = this;
    let at = (low & (slots.length / SLOT - 1)) * SLOT;
    while (slots[at] !== 0 && (slots[at + 1] !== high || slots[at + 2] !== low)) at = (at + SLOT) % slots.length;
    return at;
  }

  private put(line: number, high: number, low: number): void {
    const at = this.place(high, low);
    if (this.slots[at] === 0) this.count++;
    this.slots[at] = line;
    this.slots[at + 1] = high;
    this.slots[at + 2] = low;
  }

  private grow(): void {
    const old = this.slots;
    this.count = 0;
    this.slots = new Int32Array(old.length * 2);
    for (let at = 0; at < old.length; at += SLOT)
      if (old[at]) this.put(old[at] ?? 0, old[at + 1] ?? 0, old[at + 2] ?? 0);
  }
}
