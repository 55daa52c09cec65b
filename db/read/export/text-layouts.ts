import { writeCsvField } from '../../base/values/file-conventions';
import { textOf, type Layout, type ExportedRow } from './layout';

const BROKEN = '"The export failed here, and this file is incomplete.\n';

export function csvLayout(names: string[]): Layout {
  const field = (value: ExportedRow[number]) => writeCsvField(value === null ? null : textOf(value), names.length);
  // Added up and not joined, which would copy a huge value once more.
  const line = (row: ExportedRow) =>
    `${row.reduce<string>((text, value, at) => text + (at > 0 ? ',' : '') + field(value), '')}\n`;
  return { head: line(names), row: line, tail: () => '', broken: BROKEN };
}

/** Written by hand, because an object would put a column named `2024` before the others. */
function jsonRow(names: string[]): (row: ExportedRow) => string {
  const keys = names.map((name) => JSON.stringify(name));
  return (row) => `{${row.map((value, index) => `${keys[index] ?? ''}:${JSON.stringify(value)}`).join(',')}}`;
}

export function ndjsonLayout(names: string[]): Layout {
  const object = jsonRow(names);
  return { head: '', row: (row) => `${object(row)}\n`, tail: () => '', broken: BROKEN };
}

/** A list of objects, between `before` and `after`. */
export function jsonLayout(names: string[], before = '', after = () => ''): Layout {
  const object = jsonRow(names);
  return {
    head: `${before}[`,
    row: (row, index) => `${index === 0 ? '' : ','}\n${object(row)}`,
    tail: (count) => `${count === 0 ? '' : '\n'}]${after()}\n`,
  };
}
