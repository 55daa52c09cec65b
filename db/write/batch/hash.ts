import { hash } from 'node:crypto';
import type { Cell } from '../../base/values/types';

/** Past this length the native hash is the quicker one. */
const LONG = 400;

/**
 * 64 bits that stand for some cells and their storage classes. It tells accidents apart, and is no match for forgery.
 * The journal holds these, so the same cells must always give the same bits.
 */
export function hashCells(cells: Cell[]): { high: number; low: number } {
  let high = 0x2545f491;
  let low = 0x1b873593;
  for (const cell of cells) {
    const long = typeof cell === 'string' ? cell.length > LONG : typeof cell === 'object' && cell !== null;
    const text = long
      ? hash('sha1', cell as string | Uint8Array, 'base64')
      : typeof cell === 'string'
        ? cell
        : String(cell);
    // Each cell starts with its length and its class, so that no two rows spell the same.
    for (let at = -1; at < text.length; at++) {
      const code = at < 0 ? text.length * 16 + classOf(cell) + (long ? 8 : 0) : text.charCodeAt(at);
      high = Math.imul(high ^ code, 0x85ebca6b);
      high ^= high >>> 13;
      low = Math.imul((low + code + high) | 0, 0xc2b2ae35);
      low ^= low >>> 16;
      high = (high + low) | 0;
    }
  }
  return { high, low };
}

function classOf(cell: Cell): number {
  if (typeof cell === 'string') return 0;
  if (typeof cell === 'number') return Object.is(cell, -0) ? 1 : 2;
  return typeof cell === 'bigint' ? 3 : typeof cell === 'boolean' ? 4 : cell === null ? 5 : 6;
}
