// A PostgreSQL table shows the rows of those that inherit from it, but its keys and foreign keys cover only its own.
import { sql, type Sql } from '../../base/sql/fragment';
import { tableName } from '../../model/types/lookup';
import type { Model } from '../../model/types/types';
import type { BatchHead } from './batch';

const twins = new WeakMap<Model, Model>();
const narrowed = new WeakSet<Model>();

/** The model without the rows of the tables that inherit from it. */
export function ownRows(model: Model): Model {
  if (!model.inheritedBy) return model;
  const twin = twins.get(model) ?? { ...model, inheritedBy: undefined };
  twins.set(model, twin);
  narrowed.add(twin);
  return twin;
}

export const isOwnRows = (model: Model) => narrowed.has(model);

/** The model as far as a batch reaches. */
export const reachOf = (model: Model, { only }: BatchHead) => (only ? ownRows(model) : model);

/** For FROM, UPDATE and DELETE. */
export const rowsTable = (model: Model): Sql => (isOwnRows(model) ? sql`ONLY ${tableName(model)}` : tableName(model));

/** Whether a read of the table called `name` shows the rows of `model`. */
export const isShownBy = (model: Model, name: string) =>
  model.name === name || Boolean(model.ancestors?.includes(name));

/** Whether the rows of `model` are rows of the table called `name`, to its constraints too. */
export const isPartOf = (model: Model, name: string) =>
  model.name === name || (model.partitionOf !== undefined && isShownBy(model, name));
