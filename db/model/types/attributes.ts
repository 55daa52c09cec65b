import type { Model } from './types';

/** The name that a column is shown under. In a document it always means that column, which its real name may not. */
export function attributeOf({ attributes }: Pick<Model, 'attributes'>, column: string): string {
  return (Object.hasOwn(attributes, column) ? attributes[column] : undefined) ?? column;
}

/** Something kept by real column names, such as a row's key, as a document has to spell it. */
export function byAttribute<T>(model: Pick<Model, 'attributes'>, values: Record<string, T>): Record<string, T> {
  return Object.fromEntries(Object.entries(values).map(([column, value]) => [attributeOf(model, column), value]));
}
