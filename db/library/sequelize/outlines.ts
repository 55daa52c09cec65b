// The application's copy of Sequelize may differ from Rowsmith's, so the public types ask only for outlines.

export interface SequelizeLike {
  getDialect(): string;
}

export interface InstanceLike {
  isNewRecord: boolean;
}

export interface ModelLike<Instance extends InstanceLike = InstanceLike> {
  new (...args: never[]): Instance;
  getTableName(): unknown;
}

export interface InTransaction {
  /** Default: the one in Sequelize's CLS namespace, else none. */
  transaction?: { commit(): Promise<void> } | null;
}

/** A condition document. A `Date` may stand for a value. */
export type Conditions = Record<string, unknown>;
