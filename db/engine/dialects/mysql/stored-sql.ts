// MariaDB's information_schema gives defaults and checks as SQL. MySQL's does not quite.
import { isUtf8 } from 'node:buffer';
import type { Kind } from '../../../base/values/types';
import { singleQuoted } from '../../contract/dialect';

/** An expression comes escaped once more, and the bytes of its strings come as letters. */
export function expressionOf(stored: string): string {
  const text = stored.replace(/\\([\\'])/g, '$1');
  return text.replace(/_(?:utf8\w*|latin1|ascii)('(?:[^'\\]|\\.)*')/gs, (_all, literal: string) => {
    const plain = literal.replace(/\\./gs, (escape) => (escape === "\\'" ? "''" : escape));
    const bytes = Buffer.from(plain, 'latin1');
    return /[\u0100-\uffff]/.test(plain) || !isUtf8(bytes) ? plain : bytes.toString();
  });
}

/** A constant comes bare, so that a date would read as a subtraction. */
export function constantOf(stored: string, kind: Kind): string {
  if (kind === 'bytes' && /^0x[\da-f]*$/i.test(stored)) return `x'${stored.slice(2)}'`;
  if (['integer', 'decimal', 'float', 'boolean'].includes(kind)) return stored;
  return singleQuoted(stored.replaceAll('\\', '\\\\'));
}
