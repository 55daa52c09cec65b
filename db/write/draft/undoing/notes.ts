// Looks at the rows that a batch replaces, for whatever would keep an undo from putting them back exactly.
import { sql } from '../../../base/sql/fragment';
import type { Cell } from '../../../base/values/types';
import { BATCH_BYTES, sizeOf } from '../../../engine/contract/paced-rows';
import type { ExactForm, RowsAt } from '../../../engine/contract/safeguards';
import { nameList } from '../../../engine/contract/writes';
import type { Model } from '../../../model/types/types';
import { picker, sameCells, type Batch } from '../../batch/batch';
import { linksFrom, type Link } from '../../batch/links';
import { NewKeys } from '../../batch/new-keys';
import { reachOf, rowsTable } from '../../batch/own-rows';
import { encodeRows } from '../../batch/row-codec';
import { whereKeys } from '../../batch/statements';
import type { ExactNote, ParentNote, UndoNotes } from '../../batch/undo-notes';
import { perDraft } from '../behaviour';
import { checksOf } from '../constraints/checks';
import { formula } from '../constraints/formulas';
import { findParents, pointers } from '../constraints/parents';
import { bearsOn, valuesOf } from '../constraints/row-values';
import type { Draft } from '../draft';
import { hashMark, identityOf, marksOf } from './parent-marks';

const exactForms = perDraft(() => new Map<string, ExactForm | null>());

function rowsAt(draft: Draft, model: Model, { key }: Batch, keys: Cell[][]): RowsAt {
  return {
    key: nameList(key),
    table: rowsTable(model),
    where: whereKeys(model, key, keys, draft),
    whereKey: (one) => whereKeys(model, key, [one], draft),
  };
}

async function noteParents(draft: Draft, batch: Batch, link: Link): Promise<ParentNote | null> {
  const { parent, columns, references, constrained, morph } = link;
  const { before, after } = await valuesOf(draft, batch, morph ? [...columns, morph.column] : columns);
  const left = before.map((tuple, at) => {
    const fresh = after[at];
    const isOfType = !morph || String(tuple?.at(-1)) === morph.type;
    return tuple && isOfType && !(fresh && sameCells(tuple, fresh)) ? tuple.slice(0, columns.length) : undefined;
  });
  // In a plan, a parent of an earlier stage is not in the database.
  const isOffered = NewKeys.offering(
    draft.unwritten.map(({ newKeys }) => newKeys),
    link,
  );
  const tuples = pointers(left).filter((tuple) => !isOffered(tuple));
  // A plan asks only whether the undo would work.
  const marks = draft.applying ? marksOf(link) : [];
  const found = await findParents(
    draft,
    link,
    tuples,
    marks.map(({ column }) => column),
  );
  const hashes = found.flatMap((row) => (row === undefined ? [] : [row && row.map(hashMark)]));
  if (hashes.length === 0) return null;
  const parents = encodeRows(tuples.filter((_, at) => found[at] !== undefined));
  const identity = marks.length > 0 ? await identityOf(draft, parent) : null;
  return { model: parent.name, identity, columns, references, constrained, marks, parents, hashes };
}

async function brokenCheck(draft: Draft, model: Model, batch: Batch, keys: Cell[][]): Promise<string | undefined> {
  for (const { clause, columns, title } of await checksOf(draft, model)) {
    if (!bearsOn(batch, columns)) continue;
    const { table, where } = rowsAt(draft, model, batch, keys);
    const answer = await draft.session.attempt(
      sql`SELECT 1 FROM ${table} WHERE ${where} AND NOT ${formula(clause)} LIMIT 1`,
    );
    if (answer?.rows.length) return title;
  }
  return undefined;
}

async function noteExact(draft: Draft, model: Model, batch: Batch, keys: Cell[][]): Promise<ExactNote[]> {
  const notes: ExactNote[] = [];
  for (const column of model.columns) {
    const position = batch.beforeColumns.indexOf(column.name);
    const isReplaced = bearsOn(batch, [column.name]) || (column.stampedOnUpdate && !batch.quiet);
    if (position < 0 || !isReplaced || column.generated !== undefined) continue;
    const id = JSON.stringify([column.kind, column.collation, column.zoned]);
    if (!exactForms(draft).has(id))
      exactForms(draft).set(id, (await draft.writes.safeguards.exactForm?.(draft.session, column, draft.info)) ?? null);
    const form = exactForms(draft).get(id);
    const suspects = keys.filter((_, at) => {
      const cell = batch.rows[at]?.[0][position] ?? null;
      return cell !== null && form?.suspect(cell);
    });
    if (!form || suspects.length === 0) continue;
    const values = await form.read(draft.session, rowsAt(draft, model, batch, suspects), column);
    const subject = `"${model.name}"."${column.name}"`;
    if (values.length > 0 && model.key.length === 0)
      draft.warnings.add(
        `${subject} holds values that their text does not tell whole. Without a key, an undo puts back only the text.`,
      );
    else if (values.length > 0)
      notes.push({
        column: column.name,
        keys: encodeRows(values.map(({ key }) => key)),
        forms: values.map((value) => value.form),
      });
    if (values.some(({ incomplete }) => incomplete))
      draft.warnings.add(`${subject} holds binary values inside JSON, which an undo would put back as text.`);
  }
  return notes;
}

/** A NOT NULL that was added without being validated leaves the NULLs that were there. */
function checkNulls(draft: Draft, model: Model, batch: Batch): void {
  for (const { name, nullable, generated } of model.columns) {
    const position = batch.beforeColumns.indexOf(name);
    if (nullable || generated !== undefined || position < 0 || !bearsOn(batch, [name])) continue;
    if (batch.rows.some(([before]) => before[position] === null))
      draft.forgoUndo(
        `"${model.name}"."${name}" holds NULL although it may not, so the database would not take that back.`,
      );
  }
}

async function checkSizes(draft: Draft, { model, beforeColumns, afterColumns, operation, rows }: Batch): Promise<void> {
  const replaced = picker(beforeColumns, operation === 'delete' ? beforeColumns : afterColumns);
  const large = rows.flatMap(([before]) => (sizeOf(before) > BATCH_BYTES / 8 ? replaced(before) : []));
  const limit = large.length > 0 ? await draft.writes.safeguards.largestValue?.(draft.session) : undefined;
  const isTooLarge = (cell: Cell) =>
    (typeof cell === 'string' || cell instanceof Uint8Array) && Buffer.byteLength(cell) > (limit ?? Infinity);
  if (large.some(isTooLarge))
    draft.forgoUndo(
      `A value in "${model}" is larger than the ${limit} bytes that the server takes (max_allowed_packet).`,
    );
}

/** Where no undo could work, it tells the draft so. The rows must not have been written yet. */
export async function takeNotes(draft: Draft, batch: Batch): Promise<UndoNotes> {
  // An undo works caches out afresh, and a touch changes only a stamp.
  if (batch.operation === 'insert' || batch.cause === 'cache' || batch.cause === 'touch') return {};
  const model = reachOf(draft.catalog.model(batch.model), batch);
  const keys = batch.rows.map(([before]) => before).map(picker(batch.beforeColumns, batch.key));

  const parents: ParentNote[] = [];
  for (const link of linksFrom(draft.catalog, model)) {
    const matters =
      (draft.applying || link.constrained) &&
      bearsOn(batch, link.morph ? [...link.columns, link.morph.column] : link.columns);
    const note = matters && (await noteParents(draft, batch, link));
    if (note) parents.push(note);
  }
  const orphaned = parents.find(({ constrained, hashes }) => constrained && hashes.includes(null));
  if (orphaned && !(await draft.unchecked()))
    draft.forgoUndo(
      `Rows of "${model.name}" point at rows of "${orphaned.model}" that do not exist, and this account may not write such rows back past the foreign key.`,
    );
  const broken = await brokenCheck(draft, model, batch, keys);
  if (broken !== undefined && !(await draft.unchecked())?.liftsChecks)
    draft.forgoUndo(`Rows of "${model.name}" break the rule ${broken}, so the database would not take them back.`);
  checkNulls(draft, model, batch);
  await checkSizes(draft, batch);
  const exact = await noteExact(draft, model, batch, keys);
  return {
    parents: parents.length > 0 ? parents : undefined,
    orphans: orphaned ? true : undefined,
    brokenChecks: broken === undefined ? undefined : true,
    exact: exact.length > 0 ? exact : undefined,
  };
}
