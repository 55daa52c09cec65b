import { decode, encode, type Encoding } from '../../base/files/encoding';
import { scanNode } from './scan-node';
import { scanPhp } from './scan-php';
import type { Dialect, Scan } from './types';

/** An env file. The text holds every byte of it, and the entries point into the text. */
export interface EnvDocument extends Scan {
  text: string;
  encoding: Encoding;
}

/** Reads any bytes, in linear time. Nothing is executed, and references are left for `resolveValues`. */
export function parseEnv(bytes: Buffer, dialect: Dialect): EnvDocument {
  const { text, encoding } = decode(bytes);
  return { text, encoding, ...scanEnv(text, dialect) };
}

export function scanEnv(text: string, dialect: Dialect): Scan {
  return dialect === 'php' ? scanPhp(text) : scanNode(text);
}

/** The bytes that the document was parsed from. */
export function printEnv({ text, encoding }: Pick<EnvDocument, 'text' | 'encoding'>): Buffer {
  return encode(text, encoding);
}
