import type { Path } from '../../base/errors/errors';
import { fail } from '../../base/syntax/parse-error';
import type { Model, Relation } from '../../model/types/types';
import type { Context } from './scope';

/**
 * Every relation that a document goes along passes through here. One whose constraint is not applied leads to more
 * rows than it does in the application, so a write is refused and a read is warned of.
 */
export function checkConstraint(context: Context, model: Model, { name, constraint }: Relation, path: Path): void {
  if (constraint?.understood !== false) return;
  const cause = `The relation "${name}" of "${model.name}" has a constraint that is not applied (${constraint.code}), so it can lead to more rows here than in the application.`;
  if (context.writing) fail(path, `${cause} ${CANNOT_DRIVE_A_WRITE}`);
  context.warnings.add(cause);
}

export const CANNOT_DRIVE_A_WRITE =
  'It cannot drive a write. Declare a relation in rowsmith.json, and give the constraint as conditions.';

/** Checks each step of a path that starts at `from`. */
export function checkConstraints(context: Context, from: Model, relations: Relation[], path: Path): void {
  let model = from;
  for (const relation of relations) {
    checkConstraint(context, model, relation, path);
    model = context.catalog.model(relation.model);
  }
}
