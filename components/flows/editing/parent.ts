import type { Model } from '@/db/model/types/types';

/** The model and the column that a foreign key of one column points at. */
export function parentOf(model: Model, column: string) {
  const relation = model.relations.find(
    ({ kind, hops: [{ from }] }) => kind === 'belongsTo' && from.length === 1 && from[0] === column,
  );
  const target = relation?.hops[0].to[0];
  return relation && target !== undefined ? { model: relation.model, column: target } : null;
}
