import type { ModelSettings } from './config';
import type { Declaration } from './declared-relations';

/** Where the application says something. `file` is relative to the project. */
export interface Place {
  file: string;
  line?: number;
}

export interface Stated<T> extends Place {
  value: T;
}

/** Something in the application's files that was not understood, or does not fit the database. */
export interface Note extends Place {
  message: string;
}

/** One test of a relation's constraint: `{[column]: test}` is a condition. */
export interface ColumnTest {
  column: string;
  /** The table that the application puts in front of the column. */
  table?: string;
  onPivot?: boolean;
  test: Record<string, unknown>;
}

export interface ApplicationRelation {
  name: string;
  declaration: Declaration;
  /** `tests` is all that it comes to, or null where that could not be read. */
  constraint?: { code: string; tests: ColumnTest[] | null };
}

/** A column of the parent that counts this model's rows, or sums one of their columns. */
export interface Counter {
  relation: string;
  column: string;
  sum?: string;
}

/** What a model class can say of its table. What it leaves out is left to the naming conventions. */
export type ClassFacts = Required<Pick<ModelSettings, 'aliases' | 'hidden' | 'touches' | 'routeKey' | 'morphType'>> & {
  key: string[];
  softDelete: string | false;
  createdAt: string | false;
  updatedAt: string | false;
  uuid: string;
  ulid: string;
  /** Only to be shown: they describe the application's values, and Rowsmith gives the stored ones. */
  casts: Record<string, string>;
};

export interface ModelClass extends Place {
  name: string;
  /** The first of these that exists is its table. There are several where a plural is in doubt. */
  tables: string[];
  /** How many model classes it inherits from. */
  depth: number;
  facts: { [Name in keyof ClassFacts]?: Stated<ClassFacts[Name]> };
  relations: Stated<ApplicationRelation>[];
  counters: Stated<Counter>[];
  /** It writes its stamps as Unix time, in seconds. */
  unixStamps?: boolean;
  /** It has a trash whose column could not be worked out, for this reason. */
  unknownTrash?: string;
  notes: Note[];
}

/** What the application's own model files say. It is plain data, read without the database. */
export interface Application {
  classes: ModelClass[];
  /** Those that belong to no class. */
  notes: Note[];
  /** Why the files could not be read at all. */
  failure?: string;
}

export const NO_APPLICATION: Application = { classes: [], notes: [] };

export const noteAt = ({ file, line }: Place, message: string): Note => ({ file, line, message });

export const placeText = ({ file, line }: Place) => (line === undefined ? file : `${file}:${line}`);

/** `Post` for `App\Models\Post`. */
export const shortName = (className: string) => className.slice(className.lastIndexOf('\\') + 1);
