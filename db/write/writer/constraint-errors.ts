import { RowsmithError } from '../../base/errors/errors';
import type { Violation, Writes } from '../../engine/contract/writes';
import type { Model } from '../../model/types/types';
import type { Operation } from '../batch/types';

function describe(
  { kind, subject, value }: Violation,
  model: Model | undefined,
  operation: Operation | undefined,
): string {
  const table = model ? `"${model.name}"` : 'a table';
  const columns = model?.indexes.find(({ name }) => name === subject)?.columns.join(', ') ?? subject;
  const isSecret = model?.columns.some(({ name, secret }) => secret && columns?.split(', ').includes(name));
  const named = `${columns ? ` "${columns}"` : ' value'}${value === undefined || isSecret ? '' : ` (${value})`}`;
  switch (kind === 'foreign-key' ? (operation === 'delete' ? 'has-children' : 'missing-parent') : kind) {
    case 'unique':
      return `Another row of ${table} already has this${named}, which must be unique.`;
    case 'missing-parent':
      return `A row of ${table} would point at a parent that does not exist${columns ? `, through${named}` : ''}.`;
    case 'has-children':
      return `Rows of ${subject ? `"${subject}"` : 'another table'} still point at a row of ${table}.`;
    case 'not-null':
      return `In ${table},${named} cannot be NULL.`;
    case 'check':
      return `A row would break a rule of ${table}${subject ? `: ${subject}` : ''}.`;
  }
}

/** For `catch`: throws a broken constraint in plain words, and any other error as it is. */
export function inPlainWords(
  { writes }: { writes: Writes },
  model?: Model,
  operation?: Operation,
): (error: unknown) => never {
  return (error) => {
    const violation = error instanceof RowsmithError ? writes.violation(error.cause) : null;
    if (!violation) throw error;
    throw new RowsmithError('CONSTRAINT', describe(violation, model, operation), {
      cause: (error as RowsmithError).cause,
    });
  };
}
