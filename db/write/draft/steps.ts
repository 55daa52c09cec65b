import type { RecordedBatch } from '../batch/batch';

/** Rows of one table that were written alike. The batches of one stage were worked out from one state of the database. */
export interface RowsStep<Batch> {
  /**
   * Past the journal's limit, a stage keeps a single row as `evidence`, by which a crash during the commit is cleared up.
   * A change with such a step has no undo.
   */
  kind: 'rows' | 'evidence';
  stage: number;
  batch: Batch;
}

/** A statement that altered the schema. */
export interface SchemaStep {
  kind: 'schema';
  model: string;
  statement: string;
}

/** A change is a list of steps, in the order that they were applied. `Batch` is the form in which a step holds its rows. */
export type Step<Batch = RecordedBatch> = RowsStep<Batch> | SchemaStep;

/** A step whose rows stay in the journal until they are asked for. */
export type JournalledStep = Step<() => RecordedBatch>;
