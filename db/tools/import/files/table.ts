import { RowsmithError } from '../../../base/errors/errors';
import type { ReadOptions, SavedSettings } from '../types';

/** Past these a file is refused. Sizes are in bytes, or for a row in characters. */
export const LIMITS = { file: 2 ** 30, unpacked: 2 ** 30, sharedText: 2 ** 28, row: 2 ** 26, columns: 4096 } as const;

export const inMegabytes = (bytes: number) => `${(bytes / 2 ** 20).toLocaleString('en')} MB`;

/** A field that holds no value, such as a spreadsheet's `#N/A`. It rejects its row. */
export class BadField {
  constructor(
    readonly text: string,
    readonly reason: string,
  ) {}
}

/** A spreadsheet's number that is shown as a code, such as `02134-1234`. A text column takes that, and others the number. */
export class MaskedNumber {
  constructor(
    readonly number: unknown,
    readonly text: string,
  ) {}
}

export interface SourceRow {
  /** Where it starts in the file, from 1. */
  line: number;
  /** Text, null for a blank, undefined for one that is not given, or a value that has a type of its own. */
  fields: unknown[];
  /** Why it cannot be used at all. */
  problem?: string;
}

/** Rows that can be read any number of times, in batches. */
export type Rows = () => AsyncIterable<SourceRow[]> | Iterable<SourceRow[]>;

/** A file, once its form is known. */
export interface Table {
  headers: string[];
  rows: Rows;
  /** How it is read. */
  detected: ReadOptions;
  sheets: string[];
  warnings: string[];
  /** For a file of rejected rows: how they were being imported. */
  saved?: SavedSettings;
}

/** How many of some headers name a column of the model. */
export type HeaderScore = (headers: string[]) => number;

export function invalidFile(message: string, cause?: unknown): RowsmithError {
  return new RowsmithError('INVALID_FILE', message, { cause });
}

export function checkRowLength(length: number, line: number, hint = ''): void {
  if (length <= LIMITS.row) return;
  const message = `The row at line ${line} is longer than ${inMegabytes(LIMITS.row)}, the limit for one row.${hint}`;
  throw new RowsmithError('LIMIT_EXCEEDED', message);
}

export function checkWidth(columns: number): void {
  if (columns <= LIMITS.columns) return;
  throw new RowsmithError('LIMIT_EXCEEDED', `The file has more than ${LIMITS.columns} columns, which is the limit.`);
}

export function checkFileSize(bytes: number): void {
  if (bytes <= LIMITS.file) return;
  const message = `The file is larger than ${inMegabytes(LIMITS.file)}, the limit for an import. Split it.`;
  throw new RowsmithError('LIMIT_EXCEEDED', message);
}

export const isBlank = (field: unknown) => field == null || (typeof field === 'string' && field.trim() === '');
