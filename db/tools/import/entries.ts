import { RowsmithError } from '../../base/errors/errors';
import { isObject, parseJson, stringifyJson } from '../../base/errors/json';
import { shownType } from '../../base/values/casts';
import { quoted } from '../../base/values/input';
import type { Cell } from '../../base/values/types';
import { toPrinted } from '../../model/casts/read';
import { sameCell, type Row } from '../../write/batch/batch';
import { fitPlain } from '../../write/batch/fit';
import type { PlannerDraft } from '../../write/draft/boundary';
import { fitInputs } from '../../write/draft/inputs';
import { fieldText } from './files/header';
import { BadField, MaskedNumber, type SourceRow } from './files/table';
import { uniqueKeys, type Given, type Layout } from './layout';
import { takesText } from './mapping';
import { createStep, type Transform } from './steps';
import type { FileFormat, Outcome } from './types';
import { holdsAnyText, readField, type Reading } from './values/read-field';

/** A map would lose the sign. */
const MINUS_ZERO = Symbol('-0');

type Blank = '' | null | undefined;

/** A value as its column would hold it, why it cannot, or undefined where none is given. */
export type Slot = Cell | RowsmithError | undefined;

/** A row on its way through an upsert. Its lists follow the layout's `given`. */
export interface Entry {
  source: SourceRow;
  /** The fields of its whole batch once their steps have run, a column at a time, and its own place in each. */
  fields: unknown[][];
  index: number;
  slots: Slot[];
  /** The row that its key matches. */
  existing?: Row;
  outcome: Outcome;
  fault?: { column: string | null; reason: string };
}

export const fieldOf = ({ fields, index }: Entry, place: number) => fields[place]?.[index];

export function reject(entry: Entry, column: string | null, reason: string): void {
  entry.outcome = 'rejected';
  entry.fault ??= { column, reason };
}

/** Whether a field says what the row holds, in the words of an export. It then needs no check, and would pass none. */
export function spellsCell(field: unknown, cell: Cell, { column }: Given): boolean {
  if (field === null || cell === null) return field === cell;
  if (typeof field === 'string' && typeof cell === 'string' && !column.cast && column.kind !== 'integer')
    return field === cell;
  const held = String(toPrinted(cell, column));
  if (shownType(column).kind !== 'json' || !(isObject(field) || Array.isArray(field))) return fieldText(field) === held;
  try {
    return stringifyJson(parseJson(held)) === stringifyJson(field);
  } catch {
    return false;
  }
}

export const differs = (slot: Slot, cell: Cell) =>
  slot instanceof RowsmithError || (slot !== undefined && !sameCell(slot, cell));

export interface ReadSettings {
  /** Absent for rows from memory. */
  format?: FileFormat;
  nullText?: string;
}

/** What a blank stands for in a column. Undefined leaves it to the default, or to the value that the row has. */
function blankOf({ column }: Given, { model }: Layout, draft: PlannerDraft, { format }: ReadSettings): Blank {
  if (column.autoIncrement || column.name === model.createdAt || column.name === model.updatedAt) return undefined;
  // JSON can leave a key out, so its null means NULL.
  if (column.nullable || format === undefined || format === 'json') return null;
  // An empty password or an empty slug is never what a blank was meant as.
  const identifies =
    column.secret === true || uniqueKeys(model).some((key) => key.length === 1 && key[0] === column.name);
  if (holdsAnyText(shownType(column), draft.dialect) && !identifies) return '';
  return column.default === null && !identifies ? null : undefined;
}

/** Whether a text that the column can hold as it stands means just that. */
function takesPlainText({ column, decimal }: Reading, { writes }: PlannerDraft): boolean {
  if (column.cast || writes.castTexts?.(column, [])) return false;
  return column.kind === 'decimal' ? decimal !== ',' : column.kind === 'text' || column.kind === 'integer';
}

/** Reads a column's fields. A value that is slow to read is read once, however often it comes. */
async function readColumn(draft: PlannerDraft, fields: unknown[], reading: Reading, blank: Blank): Promise<Slot[]> {
  const slots = new Array<Slot>(fields.length);
  const waiting = takePlain(draft, fields, reading, slots);
  const reads = [...waiting].map(([field, places]) => {
    const given = field === MINUS_ZERO ? -0 : field;
    const read = given === undefined || given instanceof RowsmithError ? given : readField(given, reading);
    return { input: read === null ? blank : read, places };
  });
  const needsFitting = (input: unknown) => input !== undefined && !(input instanceof RowsmithError);
  const inputs = reads.map(({ input }) => input).filter(needsFitting);
  const fitted = (await fitInputs(draft, reading.column, inputs)).values();
  for (const { input, places } of reads) {
    const slot = needsFitting(input) ? fitted.next().value : (input as Slot);
    for (const place of places) slots[place] = slot;
  }
  return slots;
}

/** Fills the slots of the fields that need no closer look, and gives the others, each with its places. */
function takePlain(draft: PlannerDraft, fields: unknown[], reading: Reading, slots: Slot[]): Map<unknown, number[]> {
  const plain = takesPlainText(reading, draft);
  const waiting = new Map<unknown, number[]>();
  let places: number[] | undefined;
  for (let index = 0; index < fields.length; index++) {
    const field = fields[index];
    const cell = plain && typeof field === 'string' ? fitPlain(field, reading.column, draft) : undefined;
    if (cell !== undefined) {
      slots[index] = cell;
      places = undefined;
      continue;
    }
    if (!places || !Object.is(field, fields[index - 1])) {
      const id = Object.is(field, -0) ? MINUS_ZERO : field;
      places = waiting.get(id);
      if (!places) waiting.set(id, (places = []));
    }
    places.push(index);
  }
  return waiting;
}

function entryOf(source: SourceRow, index: number, fields: unknown[][], columns: Slot[][]): Entry {
  const slots = new Array<Slot>(columns.length);
  for (let place = 0; place < slots.length; place++) slots[place] = (columns[place] as Slot[])[index];
  const entry: Entry = { source, index, fields, slots, existing: undefined, outcome: 'new', fault: undefined };
  if (source.problem !== undefined) reject(entry, null, source.problem);
  return entry;
}

/** Gives the function that turns rows as they were read into cells, a column at a time. */
export function entryReader(draft: PlannerDraft, layout: Layout, settings: ReadSettings) {
  const { model } = layout;
  const columns = layout.given.map((given) => {
    const { column, mapping } = given;
    const reading: Reading = {
      column,
      decimal: mapping.decimal,
      dateOrder: mapping.dateOrder,
      dialect: draft.dialect,
      timezone: draft.context.timezone,
      fromSheet: settings.format === 'xlsx',
      warn: (warning) => draft.warnings.add(warning),
    };
    const steps = mapping.steps.map((step): Transform => createStep(step, { draft, model, column }));
    return {
      ...given,
      reading,
      steps,
      blank: blankOf(given, layout, draft, settings),
      isText: takesText(draft.catalog, model, mapping),
    };
  });

  const unpack = (field: unknown, isText: boolean) => {
    if (typeof field === 'string') return field === settings.nullText ? null : field;
    if (field instanceof MaskedNumber) return isText ? field.text : field.number;
    if (field instanceof BadField) return new RowsmithError('INVALID_VALUE', `${quoted(field.text)} ${field.reason}`);
    return field;
  };

  return async (rows: SourceRow[]): Promise<Entry[]> => {
    const [allFields, slots]: [unknown[][], Slot[][]] = [[], []];
    for (const { field: place, reading, steps, blank, isText } of columns) {
      let fields = rows.map((row) => unpack(row.fields[place], isText));
      for (const step of steps) fields = await step(fields);
      allFields.push(fields);
      slots.push(await readColumn(draft, fields, reading, blank));
    }
    return rows.map((source, index) => entryOf(source, index, allFields, slots));
  };
}
