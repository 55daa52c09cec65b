import type { Value } from '../../base/values/types';

/** Another form for a column's values. NULL never reaches it. */
export interface PluginCast {
  /** From what the database holds to what people see. */
  read(stored: Exclude<Value, null>): Value;
  /** And back. It throws to refuse a value. */
  write(shown: Exclude<Value, null>): Value;
}

/** Something that can be done to a column of an imported file. */
export interface PluginStep {
  label?: string;
  /** A name for each argument. */
  args?: string[];
  /** It throws to reject the row. */
  apply(text: string, ...args: string[]): Value;
}

export type TemplateFunction = (...args: never[]) => unknown;

/** What plugins add to the data layer. */
export interface Extensions {
  /** Condition documents, by model and then by name. */
  scopes: Record<string, Record<string, Record<string, unknown>>>;
  casts: Record<string, PluginCast>;
  importSteps: Record<string, PluginStep>;
  /** By namespace and then by name: `money.format`. */
  templateFunctions: Record<string, Record<string, TemplateFunction>>;
}

export const NO_EXTENSIONS: Extensions = { scopes: {}, casts: {}, importSteps: {}, templateFunctions: {} };
