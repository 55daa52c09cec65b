import type { Cell, Value, ValueType } from './types';

const PIECE = 2 ** 15;
const HEX = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0').toUpperCase());

/** Upper-case hex digits, without `0x`. */
export function toHex(bytes: Uint8Array): string {
  // Named by itself, `Buffer` would bring a polyfill into the dashboard's script.
  if ('Buffer' in globalThis) {
    const buffer = globalThis.Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    let text = '';
    // In pieces, so that a huge value is not there in lower case too.
    for (let at = 0; at < buffer.length; at += PIECE) text += buffer.toString('hex', at, at + PIECE).toUpperCase();
    return text;
  }
  return Array.from(bytes, (byte) => HEX[byte]).join('');
}

/** The bytes of `0x…` text, or null when it is not that. */
export function fromHex(text: string): Uint8Array | null {
  if (text.length % 2 !== 0 || !/^0x/i.test(text) || /[^0-9a-f]/i.test(text.slice(2))) return null;
  const bytes = new Uint8Array(text.length / 2 - 1);
  for (let index = 0; index < bytes.length; index++) {
    bytes[index] = parseInt(text.slice(2 + index * 2, 4 + index * 2), 16);
  }
  return bytes;
}

function safeInteger(whole: bigint | string): number | string {
  const number = Number(whole);
  return Number.isSafeInteger(number) ? number : String(whole);
}

/** What the engine holds, in the form that people, files and the browser get. */
export function toValue(cell: Cell, type?: Pick<ValueType, 'kind'>): Value {
  switch (typeof cell) {
    case 'string':
      // Servers sum integers as decimals.
      return type?.kind === 'integer' && /^-?(?:0|[1-9]\d*)$/.test(cell) ? safeInteger(cell) : cell;
    case 'bigint':
      return type?.kind === 'decimal' ? String(cell) : safeInteger(cell);
    case 'number':
      // JSON has no form for these.
      if (Object.is(cell, -0)) return '-0';
      return type?.kind === 'decimal' || type?.kind === 'json' || !Number.isFinite(cell) ? String(cell) : cell;
    case 'boolean':
      return cell;
    default:
      return cell === null ? null : `0x${toHex(cell)}`;
  }
}
