import { RowsmithError } from '../../base/errors/errors';
import type { Plan } from './types';

const NAMED = 10;

/** Throws if a plan cannot be applied, naming what is in the way. */
export function checkApplicable({
  blockers,
  conflicts,
  violations,
}: Pick<Plan, 'blockers' | 'conflicts' | 'violations'>): void {
  if (conflicts.length > 0) {
    const rows = conflicts
      .slice(0, NAMED)
      .map(({ model, key, reason }) => `"${model}" ${JSON.stringify(key)} ${reason}`);
    throw new RowsmithError(
      'CONFLICT',
      `Some rows are no longer as expected: ${rows.join('; ')}${conflicts.length > NAMED ? '; and more' : ''}.`,
    );
  }
  if (blockers.length > 0) {
    const tables = blockers.map(({ model, count }) => `${count} in "${model}"`).join(', ');
    throw new RowsmithError('CONSTRAINT', `Other rows still point at these: ${tables}. Delete or move those first.`);
  }
  if (violations.length > 0) {
    const lines = violations
      .slice(0, NAMED)
      .map(
        ({ model, row, columns, reason }) =>
          `${row} of "${model}"${columns.map((name) => `, "${name}"`).join('')}: ${reason}`,
      );
    throw new RowsmithError('CONSTRAINT', [...lines, ...(violations.length > NAMED ? ['And more.'] : [])].join('\n'));
  }
}
