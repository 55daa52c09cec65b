import type { Change } from '@/db/write/batch/types';
import { countOf, formatCount } from '../../kit/ui/format';
import { Table } from '../../kit/ui/table';
import { OUTCOMES, writesNothing } from './summary';

const HEADINGS = ['Inserted', 'Updated', 'Deleted'];
export const OUTCOME_COLOURS = { inserted: 'text-success', updated: 'text-warning', deleted: 'text-danger' };

export function CountsTable({ tables, counts }: Pick<Change, 'tables' | 'counts'>) {
  const rest = [
    counts.unchanged > 0 && `${countOf(counts.unchanged, 'row')} unchanged`,
    counts.skipped > 0 && `${countOf(counts.skipped, 'row')} skipped`,
  ].filter(Boolean);
  return (
    <>
      {!writesNothing(tables) && (
        <Table label="Rows by table" headings={['Table', ...HEADINGS]} numeric={HEADINGS}>
          {tables.map((table) => (
            <tr key={table.table}>
              <td className="w-full font-medium">{table.table}</td>
              {OUTCOMES.map((outcome) => (
                <td
                  key={outcome}
                  className={`min-w-24 text-right tabular-nums ${table[outcome] > 0 ? `font-medium ${OUTCOME_COLOURS[outcome]}` : 'text-faint'}`}
                >
                  {formatCount(table[outcome])}
                </td>
              ))}
            </tr>
          ))}
        </Table>
      )}
      {rest.length > 0 && <p className="text-xs text-muted">{rest.join(', ')}</p>}
    </>
  );
}
