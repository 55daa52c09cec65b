import type { ValueType } from '../../base/values/types';
import type { ModelDisplay } from './display';

/** The layer of the catalog that a fact came from. Later ones win. */
export type Origin = 'database' | 'convention' | 'application' | 'config';

export interface Column extends ValueType {
  name: string;
  nullable: boolean;
  /** The default as an SQL expression, or null when there is none. */
  default: string | null;
  /** The database computes it, so it is never written. Holds the expression where the engine tells it. */
  generated?: string;
  autoIncrement?: boolean;
  /** The database stamps it on each update (`ON UPDATE CURRENT_TIMESTAMP`). */
  stampedOnUpdate?: boolean;
  /** What this account may not do to it. */
  denied?: ('insert' | 'update')[];
  comment?: string;
}

export interface Index {
  name: string;
  /** Column names in order. An expression stands as its text. */
  columns: string[];
  unique: boolean;
  primary: boolean;
  /** Covers only some rows, a prefix of a column, or an expression, so it cannot identify a row. */
  partial: boolean;
  /** Which rows it covers, as SQL, where that is not all of them. */
  where?: string;
  /** For each column, the index's own collation, where some differs from its column's. */
  collations?: string[];
  /** Its entries cannot be worked out: it has an expression that the engine does not tell, or is not built yet. */
  inexact?: boolean;
  /** Its check can be put off until the commit. */
  deferrable?: boolean;
}

export type ReferentialAction = 'CASCADE' | 'SET NULL' | 'SET DEFAULT' | 'RESTRICT' | 'NO ACTION';

export interface ForeignKey {
  name: string;
  columns: string[];
  /** The name of the model referred to. */
  model: string;
  references: string[];
  onDelete: ReferentialAction;
  onUpdate: ReferentialAction;
  /** The columns that ON DELETE sets, where that is not all of them. */
  setOnDelete?: string[];
}

/** What makes a write to a table do more, less or something else than it seems to. Most tables have none of it. */
export interface WriteTraits {
  /** The tables that show this one's rows as their own, the nearest first: by partitioning or by inheritance. */
  ancestors?: string[];
  /** The tables that inherit from it, at any depth. Their rows show among its own, and its keys do not cover them. */
  inheritedBy?: string[];
  /** It keeps each row's earlier versions (`WITH SYSTEM VERSIONING`). */
  versioned?: boolean;
  /** Foreign keys that are `NOT ENFORCED`. They give relations, and nothing cascades along them. */
  unenforcedKeys?: ForeignKey[];
  /** Foreign keys whose last column is a `PERIOD`, which the parents' periods must cover between them. */
  periodKeys?: ForeignKey[];
  /** Some of its triggers or rules fire for a statement that matches no row. */
  statementTriggers?: boolean;
  deleteDenied?: boolean;
  /** What may be there without this account seeing it. `children` are tables that point at this one. */
  unseen?: ('rows' | 'columns' | 'triggers' | 'children')[];
}

export type RelationKind =
  | 'belongsTo'
  | 'hasMany'
  | 'hasOne'
  | 'belongsToMany'
  | 'belongsToOne'
  | 'belongsToThrough'
  | 'hasManyThrough'
  | 'morphTo'
  | 'morphMany';

/** One step of a relation: `from` on the previous model equals `to` on `model`, column by column. */
export interface Hop {
  model: string;
  from: string[];
  to: string[];
  /** In a polymorphic relation: the column, on the `from` or the `to` side, that must hold the other side's type. */
  morph?: { side: 'from' | 'to'; column: string; type: string };
  /** Reaches trashed rows of `model` too. */
  withTrashed?: boolean;
  /** Reaches only the rows of `model` that meet this condition document, which is JSON text. */
  where?: string;
}

export interface Relation {
  name: string;
  kind: RelationKind;
  /** The name of the model at the far end. */
  model: string;
  /** Whether it can lead to several rows. */
  many: boolean;
  /** One for a direct relation, two through a pivot. */
  hops: [Hop, ...Hop[]];
  /** For a `morphTo` with several targets: the relation to each. `model` and `hops` are then the first one's. */
  branches?: Relation[];
  origin: Origin;
  /**
   * How the application narrows it. Such a relation never drives a write. Unless it is `understood`, it leads to more
   * rows here than in the application.
   */
  constraint?: { code: string; understood: boolean };
  /** The application's name for the same relation. This name still works, and lists leave it out. */
  sameAs?: string;
}

/** A column that holds the number of a row's children, or the sum of one of their columns. */
export interface Cache {
  model: string;
  column: string;
  /** Relation names joined by dots. */
  relation: string;
  /** The children's column, or null to count them. */
  sum: string | null;
  /** Which children count: a condition document, as JSON text. */
  where: string;
  withTrashed: boolean;
  /** False for a guess from the column's name, which is never written unless the user names it. */
  confirmed: boolean;
}

/** A named condition document. */
export interface Scope {
  /** JSON text. */
  conditions: string;
  params: { name: string; default?: unknown }[];
}

export interface Model extends ModelDisplay, ModelBehaviours, WriteTraits {
  /** The table's name, with its schema in front where that is not the default one. */
  name: string;
  table: string;
  /** Null for the connection's default schema. */
  schema: string | null;
  /** For a table of the default schema: its name with that schema in front. */
  qualifiedName?: string;
  /** The application's classes for it, by their full names. */
  classes: string[];
  kind: 'table' | 'view';
  /** The model that this table is a partition of. */
  partitionOf?: string;
  columns: Column[];
  /** The primary key, else a unique index with no nullable column, else empty. */
  key: string[];
  indexes: Index[];
  foreignKeys: ForeignKey[];
  relations: Relation[];
  /** Exists to link two other models. */
  pivot: boolean;
  /** The columns whose values, joined by a space, name a row. May be empty. */
  label: string[];
  /** The column that marks a row as trashed. */
  softDelete: string | null;
  /** The relations whose rows are deleted, trashed and restored with this model's. */
  cascadeDelete: string[];
  /** What a polymorphic relation's type column holds for this model. */
  morphType: string;
  /** The confirmed ones. */
  caches: Cache[];
  createdAt: string | null;
  updatedAt: string | null;
  scopes: Record<string, Scope>;
  /** Named lists of columns, for `__columns`. */
  columnSets: Record<string, string[]>;
  /** A condition document, as JSON text, that every read of the model is held to. */
  access: string | null;
  /** The engine's own guess at the number of rows, when it has one. */
  estimate: number | null;
  /** Bytes on disk, when the engine tells. */
  size: number | null;
  /** False for MyISAM and the like, where a failure cannot be rolled back. */
  transactional: boolean;
  triggers: string[];
  /** Why its rows cannot be edited. */
  readOnly: string | null;
  /** Why it cannot be read: a broken view, a missing privilege. */
  problem: string | null;
  comment?: string;
}

/** A table or view as the engine describes it, before conventions and settings. */
export interface Table
  extends Pick<Model, 'name' | 'table' | 'schema' | 'qualifiedName' | 'kind' | 'partitionOf' | 'comment'>, WriteTraits {
  columns: Column[];
  indexes: Index[];
  foreignKeys: ForeignKey[];
  triggers: string[];
  estimate: number | null;
  size: number | null;
  transactional: boolean;
  problem: string | null;
}

/** What the application does whenever a model's rows are written. */
export interface ModelBehaviours {
  slug: { column: string; from: string; regenerate: boolean } | null;
  /** Columns that a new row gets an identifier in, unless it was given one. */
  identifiers: { column: string; kind: 'uuid' | 'ulid' }[];
  /** The relations whose rows get a new `updated_at` with this model's. */
  touches: string[];
  /** Why the trash that is declared for it cannot be used. Its rows are then deleted only by a permanent delete. */
  trashProblem: string | null;
}
