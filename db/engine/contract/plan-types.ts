/** How a step reaches a table's rows: all of them, all in an index's order, a stretch of an index, or by its values. */
export type Access = 'table-scan' | 'index-scan' | 'range' | 'lookup';

/** One thing that the engine does. It is fed by its `steps`. */
export interface PlanStep {
  /** Such as "Read", "Sort" or "Nested loop". */
  title: string;
  /** The table's name, or on MySQL and SQLite its alias in the statement. */
  table?: string;
  access?: Access;
  index?: string;
  /** The engine's guess, for each time that the step runs. */
  rows?: number;
  /** Conditions and sort keys, in the engine's words. */
  detail?: string;
  /** What tends to be slow on many rows. */
  mark?: 'full-scan' | 'sort';
  steps: PlanStep[];
}

export interface IndexAdvice {
  model: string;
  columns: string[];
  reason: string;
  /** The CREATE INDEX statement. Rowsmith never runs it. */
  sql: string;
}

export interface Plan {
  steps: PlanStep[];
  /** Empty for a plain statement. */
  advice: IndexAdvice[];
}
