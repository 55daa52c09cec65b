import type { GridValue } from '../../base/values/grid-types';
import type { DecimalMark } from '../../base/values/spelled-numbers';
import type { Value } from '../../base/values/types';

export type FileFormat = 'csv' | 'json' | 'xlsx';
export type Mode = 'upsert' | 'insert' | 'ignore' | 'update';
export type { DecimalMark };
export type DateOrder = 'dmy' | 'mdy' | 'ymd';

/** How to read a file. What is left out is detected. */
export interface ReadOptions {
  format?: FileFormat;
  encoding?: string;
  delimiter?: string;
  /** A sheet's name, or its number from 1. */
  sheet?: string;
  /** The line of the headers, or 0 where there are none. */
  headerLine?: number;
}

/** How a column of the file spells its numbers or dates. */
export interface Spelling {
  decimal?: DecimalMark;
  dateOrder?: DateOrder;
}

/** One of `STEPS`, with its arguments. */
export interface Step {
  step: string;
  args?: string[];
}

export interface ColumnOptions extends Spelling {
  /** The column that it fills, or null to leave it out. Default: the one that its header names. */
  to?: string | null;
  steps?: Step[];
}

/** How the columns of a file become those of a model. Its `Spelling` is for columns that have none of their own. */
export interface MappingOptions extends Spelling {
  /** By header. */
  columns?: Record<string, ColumnOptions>;
  /** A text that stands for NULL. */
  nullText?: string;
}

export interface WriteOptions {
  mode?: Mode;
  /** The columns of a unique key. Default: the first such key that the rows hold, the primary one first. */
  key?: string[];
  /** The columns that a matched row takes from the file. Default: all of them. */
  update?: string[];
  /** Values that every matched row gets, and no new one. */
  onUpdate?: Record<string, unknown>;
  skipInvalid?: boolean;
}

export type UpsertOptions = MappingOptions & WriteOptions;

export type Outcome = 'new' | 'changed' | 'unchanged' | 'skipped' | 'rejected';

export interface Rejection {
  line: number;
  /** The column at fault, where it is one. */
  column: string | null;
  reason: string;
  /** The row as it was given. */
  fields: unknown[];
}

export interface PreviewRow {
  line: number;
  /** For each of the preview's columns. A column that is not given has none. */
  cells: ({ value: GridValue; old?: GridValue } | null)[];
  column?: string | null;
  reason?: string;
}

/** What would become of the rows: how many have each outcome, and the first of those. */
export interface Preview {
  columns: string[];
  counts: Record<Outcome, number>;
  rows: Record<Outcome, PreviewRow[]>;
}

/** A spelling that the file leaves open. */
export interface Question {
  setting: keyof Spelling;
  line: number;
  text: string;
  answers: { value: DecimalMark | DateOrder; meaning: string }[];
}

/** A column of the file, and what is to become of it. */
export interface Mapping extends Spelling {
  header: string;
  samples: Value[];
  /** Undefined while its header names no column. */
  to: string | null | undefined;
  steps: Step[];
  question?: Question;
}

/** How some rejected rows were being imported. */
export interface SavedSettings extends Pick<UpsertOptions, 'mode' | 'key' | 'update' | 'nullText'> {
  model?: string;
  /** What the rows came from, where that bears on their meaning. */
  from?: 'semicolons' | 'xlsx' | 'json';
  /** That of their own file as it was written, unless it is a comma. */
  delimiter?: string;
  onUpdate?: [column: string, value: unknown][];
  columns?: (ColumnOptions & { header: string })[];
}
