import { groupBy } from '../../../../db/base/values/group-by';
import { N_PLUS_ONE_RUNS } from '../../../base/stacks/limits';
import type { Source, Warning } from '../../../base/stacks/types';
import type { SpanRow } from '../storage/span-row';
import { toMicrosecond } from './timeline';

const READ = /^[( ]*(?:select|with)\b.*\bfrom\b/i;

function warningOf(kind: Warning['kind'], rows: [SpanRow, ...SpanRow[]]): Warning {
  const [{ shape, caller }] = rows;
  return {
    kind,
    count: rows.length,
    milliseconds: toMicrosecond(rows.reduce((sum, row) => sum + row.milliseconds, 0)),
    shape: shape ?? '',
    caller,
    spanIds: rows.map(({ id }) => id),
  };
}

/**
 * An N+1 is a read that one place runs again and again with other values. Duplicates are reads with the same values,
 * from anywhere. The most repeated come first.
 */
export function repeatsOf(statements: SpanRow[], source: Source): Warning[] {
  // Rowsmith works in batches, which repeat a shape on purpose.
  if (source === 'rowsmith') return [];
  const warnings: Warning[] = [];
  const others: SpanRow[] = [];
  for (const group of groupBy(statements, ({ shape, caller }) => `${caller ?? ''}\0${shape ?? ''}`).values()) {
    if (!READ.test(group[0].shape ?? '')) continue;
    // Values that the source did not give are taken to differ.
    const varies = group.some(({ sql, whole }) => !whole || sql !== group[0].sql);
    if (varies && group.length >= N_PLUS_ONE_RUNS) warnings.push(warningOf('n+1', group));
    else for (const row of group) if (row.whole) others.push(row);
  }
  for (const group of groupBy(others, ({ sql }) => sql ?? '').values()) {
    if (group.length > 1) warnings.push(warningOf('duplicate', group));
  }
  return warnings.sort((a, b) => b.count - a.count);
}
