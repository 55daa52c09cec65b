import type { Value, ValueType } from './types';

/** The start of a value too big to send whole. `size` is the whole value's, in bytes. */
export interface Preview {
  preview: string;
  size: number;
}

/** Stands for a secret that is not NULL. */
export interface Mask {
  masked: true;
}

export type GridValue = Value | Preview | Mask;

/** A row's key, by column. It is also a condition document that finds the row. */
export type RowKey = Record<string, Value>;

export interface GridColumn extends ValueType {
  name: string;
  /** The model's own column that it shows, or null for an aggregate or a joined column. */
  column: string | null;
  /** Out of sight until it is asked for. */
  hidden?: true;
  /** Rendered from a template, so it cannot be sorted, filtered by or edited. */
  computed?: true;
  /** It is one of the model's flags. */
  toggles?: true;
}

/** The parent row that a foreign key points at. */
export interface Link {
  model: string;
  /** Finds the parent: its referenced columns and their values. */
  key: RowKey;
  /** Null when the parent has no label column, or is missing. */
  label: string | null;
  /** The parent's value of its route key. */
  route?: string;
  /** No such parent exists. */
  missing?: true;
}

export interface GridRow {
  values: GridValue[];
  /** Null where rows cannot be told apart: views, tables without a key, grouped results. */
  key: RowKey | null;
  /** One for each column, null where the column leads nowhere. */
  links: (Link | null)[];
  trashed: boolean;
  /** Given where the model's label is a template. */
  label?: string | null;
  /** Its value of the model's route key. */
  route?: string;
  /** By the place of a value: what is wrong with it. */
  notes?: Record<number, string>;
}

export interface Page {
  columns: GridColumn[];
  rows: GridRow[];
  /** Cursors of the neighbouring pages, null at either end. */
  next: string | null;
  previous: string | null;
  milliseconds: number;
}

export interface Count {
  /** Null when there are many rows and the engine has no guess. */
  count: number | null;
  exact: boolean;
}

/** A statement in its two forms. */
export interface ShownSql {
  /** With values in place, for people and for the engine's own client. */
  inlined: string;
  /** With placeholders, as it is sent. */
  text: string;
  values: Value[];
}

export interface RecordView {
  label: string | null;
  columns: GridColumn[];
  row: GridRow;
  /** Every relation of the model but `belongsTo`, whose rows are in `row.links`. */
  children: {
    relation: string;
    model: string;
    /** The condition document, as JSON text, that finds the related rows in `model`. */
    conditions: string;
  }[];
}
