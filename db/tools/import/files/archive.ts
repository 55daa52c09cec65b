import { crc32 } from 'node:zlib';
import { Parser } from 'saxen';
import yauzl from 'yauzl';
import { messageOf, RowsmithError } from '../../../base/errors/errors';
import { inMegabytes, invalidFile, LIMITS } from './table';

const MAX_ENTRIES = 10_000;
/** Far more than any cell holds. The parser keeps an unfinished tag or text, and reads it again with each piece. */
const MAX_TOKEN = 2 ** 22;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** Names come without their namespace's prefix. */
export interface XmlReader {
  open?: (name: string, attributes: () => Record<string, string | undefined>) => void;
  close?: (name: string) => void;
  text?: (text: string) => void;
}

/** The parser's own decoder cuts characters past U+FFFF. Entities that a document declares are never expanded. */
export function decodeEntities(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(/&(?:#(\d+|x[\da-fA-F]+)|(amp|lt|gt|quot|apos));/g, (_, code?: string, name?: string) =>
    code === undefined ? (ENTITIES[name ?? ''] ?? '') : String.fromCodePoint(Number(code.replace('x', '0x'))),
  );
}

function damaged(error: unknown): RowsmithError {
  if (error instanceof RowsmithError) return error;
  return invalidFile(`This is not an xlsx file that can be read: ${messageOf(error).slice(0, 200)}`, error);
}

/** The zip file of a workbook. Its parts cannot unpack to more than they declare, which is checked as they do. */
export class Archive {
  private constructor(
    private readonly zip: yauzl.ZipFile,
    private readonly entries: Map<string, yauzl.Entry>,
  ) {}

  static async open(path: string): Promise<Archive> {
    let zip: yauzl.ZipFile | undefined;
    try {
      zip = await yauzl.openPromise(path, { autoClose: false, validateEntrySizes: true });
      if (zip.entryCount > MAX_ENTRIES) throw new Error('it has too many parts');
      const entries = new Map<string, yauzl.Entry>();
      let size = 0;
      for await (const entry of zip.eachEntry()) {
        entries.set(entry.fileName.toLowerCase(), entry);
        size += entry.uncompressedSize;
      }
      if (size <= LIMITS.unpacked) return new Archive(zip, entries);
      const message = `The workbook unpacks to more than ${inMegabytes(LIMITS.unpacked)}, the limit. Save the sheet as CSV.`;
      throw new RowsmithError('LIMIT_EXCEEDED', message);
    } catch (error) {
      zip?.close();
      throw damaged(error);
    }
  }

  /** Unpacked, or undefined where there is no such part. */
  sizeOf(part: string): number | undefined {
    return this.entries.get(part.toLowerCase())?.uncompressedSize;
  }

  /** Reads a part, and pauses after each piece of it. */
  async *pieces(part: string, reader: XmlReader): AsyncGenerator<void> {
    const local = (name: string) => name.slice(name.indexOf(':') + 1);
    let [unfinished, checksum] = [0, 0];
    const parser = new Parser()
      .on('openTag', (name, attributes) => {
        unfinished = 0;
        reader.open?.(local(name), attributes);
      })
      .on('closeTag', (name) => reader.close?.(local(name)))
      .on('text', (text) => reader.text?.(decodeEntities(text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text)))
      .on('cdata', (text) => reader.text?.(text))
      .on('error', (error) => {
        throw error;
      });
    try {
      const entry = this.entries.get(part.toLowerCase());
      if (!entry) throw new Error(`it has no ${part}`);
      const decoder = new TextDecoder();
      for await (const bytes of (await this.zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
        if ((unfinished += bytes.length) > MAX_TOKEN) throw new Error('it has a cell that is far too long');
        checksum = crc32(bytes, checksum);
        parser.write(decoder.decode(bytes, { stream: true }));
        yield;
      }
      if (checksum !== entry.crc32) throw new Error(`${part} is damaged`);
      parser.end();
    } catch (error) {
      throw damaged(error);
    }
  }

  async read(part: string, reader: XmlReader): Promise<void> {
    const pieces = this.pieces(part, reader);
    while (!(await pieces.next()).done);
  }

  close(): void {
    this.zip.close();
  }
}
