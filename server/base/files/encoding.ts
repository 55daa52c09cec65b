import { isUtf8 } from 'node:buffer';

export interface Encoding {
  name: 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252';
  bom: boolean;
}

const UTF8_BOM = Buffer.from([0xef, 0xbb, 0xbf]);

/** Bytes 0x80 to 0x9f. Node 20's TextDecoder reads them as Latin-1, and nothing in Node writes them. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** What may be one UTF-8 character, in bytes read as Latin-1; else a single high byte. */
const SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/** A stray byte in UTF-8 is kept as a lone surrogate, which no valid text holds. */
const STRAY_BASE = 0xdc00;
const STRAYS = /([\udc80-\udcff]{1,1000})/u;

function decodeUtf16(bytes: Buffer): { text: string; encoding: Encoding } | undefined {
  if (bytes.length === 0 || bytes.length % 2 === 1) return undefined;
  const first = bytes.readUInt16LE(0);
  // Without a mark, the zero half of the first character gives the order away.
  const little = first === 0xfeff || (bytes[0] !== 0 && bytes[1] === 0);
  const big = first === 0xfffe || (bytes[0] === 0 && bytes[1] !== 0);
  if (!little && !big) return undefined;
  const text = (little ? bytes : Buffer.from(bytes).swap16()).toString('utf16le');
  const bom = text.startsWith('\ufeff');
  return { text: bom ? text.slice(1) : text, encoding: { name: little ? 'utf-16le' : 'utf-16be', bom } };
}

/** Reads any bytes as text, in such a way that `encode` gives the same bytes back. */
export function decode(bytes: Buffer): { text: string; encoding: Encoding } {
  const wide = decodeUtf16(bytes);
  if (wide) return wide;

  const bom = bytes.subarray(0, 3).equals(UTF8_BOM);
  const body = bom ? bytes.subarray(3) : bytes;
  if (isUtf8(body)) return { text: body.toString(), encoding: { name: 'utf-8', bom } };

  const latin1 = body.toString('latin1');
  let holdsUtf8 = bom;
  const mixed = latin1.replace(SEQUENCE, (sequence) => {
    if (sequence.length === 1) return String.fromCharCode(STRAY_BASE + sequence.charCodeAt(0));
    const part = Buffer.from(sequence, 'latin1');
    if (!isUtf8(part)) return String.fromCharCode(...Array.from(part, (byte) => STRAY_BASE + byte));
    holdsUtf8 = true;
    return part.toString();
  });
  if (holdsUtf8) return { text: mixed, encoding: { name: 'utf-8', bom } };

  const text = latin1.replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80));
  return { text, encoding: { name: 'windows-1252', bom } };
}

export function encode(text: string, { name, bom }: Encoding): Buffer {
  const marked = bom ? `\ufeff${text}` : text;
  switch (name) {
    case 'utf-16le':
      return Buffer.from(marked, 'utf16le');
    case 'utf-16be':
      return Buffer.from(marked, 'utf16le').swap16();
    case 'utf-8':
      // Latin-1 writes the low half of each surrogate, which is the stray byte.
      return Buffer.concat(marked.split(STRAYS).map((part, index) => Buffer.from(part, index % 2 ? 'latin1' : 'utf8')));
    case 'windows-1252':
      return Buffer.from(
        Array.from(text, (character) => {
          const code = character.charCodeAt(0);
          const index = WINDOWS_1252.indexOf(character);
          if (code > 0xff && index < 0) throw new RangeError('The text has a character that Windows-1252 lacks.');
          return index < 0 ? code : 0x80 + index;
        }),
      );
  }
}
