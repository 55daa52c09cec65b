import type { Value } from '../../base/values/types';
import type { PluginCast, PluginStep, TemplateFunction } from '../../model/types/extensions';

/** A row by column name, with its values in the forms that `rowsmith query` gives. */
export type ActionRow = Record<string, Value>;

/** Values to write, by column name. One that is `undefined` is left out. */
type Values = Record<string, unknown>;

/** A condition document. */
type Conditions = Record<string, unknown>;

/** The same values for every row, or a function that gives each its own. It returns nothing to leave a row alone. */
type Changes = Values | ((row: ActionRow) => Values | undefined);

/** A key that the database has yet to give. It can be written to other rows, and returned. */
export interface NewKey {
  /** Known once the action's writes are made, as in `afterCommit`. */
  readonly value: Value;
}

/** The key of an inserted row, by column name. */
type InsertedKey = Record<string, Value | NewKey>;

interface Everything {
  /** Consent to conditions that leave no row out. */
  all?: boolean;
}

/** Writes are collected, and made in their order once `handle` has returned. Those that count give the rows found. */
export interface ActionDatabase {
  query<Row = ActionRow>(model: string, conditions?: Conditions): Promise<Row[]>;
  insert(model: string, values: Values[]): Promise<InsertedKey[]>;
  insert(model: string, values: Values): Promise<InsertedKey>;
  /** Updates the row that has these values in the unique `key`, or inserts one. Default: the model's key. */
  upsert(model: string, values: Values | Values[], options?: { key?: string[] }): Promise<void>;
  update(model: string, conditions: Conditions, set: Changes, options?: Everything): Promise<number>;
  /** To the trash where there is one, unless `force` is set. */
  delete(model: string, conditions: Conditions, options?: Everything & { force?: boolean }): Promise<number>;
  restore(model: string, conditions: Conditions, options?: Everything): Promise<number>;
}

/** The rows that a model's action was started on. They stay the same ones throughout. */
export interface ActionSelection {
  count: number;
  rows<Row = ActionRow>(): Promise<Row[]>;
  update(set: Changes): Promise<number>;
  delete(options?: { force?: boolean }): Promise<number>;
  restore(): Promise<number>;
}

export interface ActionContext<Params = Record<string, unknown>, Services = Record<string, unknown>> {
  params: Params;
  db: ActionDatabase;
  /** Only an action with a `model` has one. */
  readonly selection: ActionSelection;
  /** What plugins provide, by name. */
  services: Services;
  /** Nothing will be written, so hold back whatever reaches outside the database. */
  preview: boolean;
  /** The same moment in the preview and in the run that follows it. */
  now: Date;
  /** `APP_ENV` or `NODE_ENV`. */
  environment: string | null;
  /** Aborted by Cancel and by Ctrl+C. */
  signal: AbortSignal;
  progress: (step: string, done?: number, total?: number) => void;
  /** What `compute` gave for this key in the last `seconds`, else what it gives now. */
  remember: <T>(key: string, seconds: number, compute: () => T | Promise<T>) => Promise<T>;
  /** Notes an error and goes on. The action then fails with all of them, and writes nothing. */
  reject: (message: string) => void;
  /** Runs once the writes are committed, and never for a preview. */
  afterCommit: (effect: () => unknown) => void;
}

/** One field of an action's form. */
export interface ActionParam<Type = unknown> {
  /** A decimal and a date are given as text, and a row as its key. */
  type: 'text' | 'integer' | 'number' | 'decimal' | 'boolean' | 'date' | 'choice' | 'row';
  label?: string;
  description?: string;
  default?: string | number | boolean;
  /** It may be left blank, and is then `undefined`. */
  optional?: boolean;
  /** Of a number, or of a text's length. */
  min?: number;
  max?: number;
  /** For a `choice`. */
  options?: readonly string[];
  /** For a `row`. */
  model?: string;
  /** Returns a message to refuse the value. */
  validate?: (value: Type) => string | undefined;
}

/** The default export of a file in `rowsmith/actions/`. */
export interface Action<Params = Record<string, unknown>, Services = Record<string, unknown>> {
  title: string;
  description?: string;
  /** Makes it act on some rows of this model. */
  model?: string;
  params?: { [Name in keyof Params]-?: ActionParam<NonNullable<Params[Name]>> };
  /** Anything but `true` refuses, and a text is shown as the reason. It can read, and cannot write. */
  authorize?(context: ActionContext<Params, Services>): boolean | string | Promise<boolean | string>;
  /** What it returns is shown as the result. */
  handle(context: ActionContext<Params, Services>): unknown;
}

export interface PluginRegistry {
  service: (name: string, service: unknown) => void;
  action: <Params, Services>(name: string, action: Action<Params, Services>) => void;
  scope: (model: string, name: string, conditions: Conditions) => void;
  cast: (name: string, cast: PluginCast) => void;
  importStep: (name: string, step: PluginStep) => void;
  templateFunctions: (namespace: string, functions: Record<string, TemplateFunction>) => void;
}

/** The default export of a file in `rowsmith/plugins/`, or of a package. */
export interface Plugin<Services = Record<string, unknown>> {
  name: string;
  /** Plugins to load before this one: the name of one, the name of a package, or the plugin itself. */
  uses?: readonly (string | Plugin<never>)[];
  register?(registry: PluginRegistry): unknown;
  /** Runs once all plugins have registered. A function that it returns is called on a reload, and at the end. */
  boot?(context: { services: Services }): unknown;
}
