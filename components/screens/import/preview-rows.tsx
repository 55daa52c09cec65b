import clsx from 'clsx';
import { ArrowRight } from 'lucide-react';
import { memo, useState } from 'react';
import { attributeOf } from '@/db/model/types/attributes';
import type { Model } from '@/db/model/types/types';
import type { Outcome, PreviewRow } from '@/db/tools/import/types';
import type { ImportPreview } from '@/server/features/import/imports';
import { formatCount } from '../../kit/ui/format';
import { RowsInSight } from '../../kit/ui/rows-in-sight';
import { Notice } from '../../kit/ui/states';
import { Table } from '../../kit/ui/table';
import { ValueText } from '../../widgets/values/value-text';

const OUTCOMES: { outcome: Outcome; label: string; dot: string }[] = [
  { outcome: 'new', label: 'New', dot: 'bg-success' },
  { outcome: 'changed', label: 'Changed', dot: 'bg-warning' },
  { outcome: 'unchanged', label: 'Unchanged', dot: 'bg-line-strong' },
  { outcome: 'skipped', label: 'Skipped', dot: 'bg-line-strong' },
  { outcome: 'rejected', label: 'Rejected', dot: 'bg-danger' },
];
/** The first of these that has rows is shown first. */
const URGENCY: Outcome[] = ['rejected', 'changed', 'new', 'unchanged', 'skipped'];

function CellView({ cell }: { cell: PreviewRow['cells'][number] }) {
  if (!cell) return <span className="font-sans text-2xs text-faint italic">not given</span>;
  const changed = cell.old !== undefined;
  return (
    <span className="flex items-center gap-1.5 [&>span]:flex [&>span]:max-w-64 [&>span]:items-center [&>span]:gap-2 [&>span]:rounded">
      {cell.old !== undefined && (
        <>
          <span className="bg-danger-soft px-1 py-px text-danger">
            <ValueText value={cell.old} />
          </span>
          <ArrowRight role="img" aria-label="becomes" className="size-3 text-faint" />
        </>
      )}
      <span
        title={typeof cell.value === 'string' ? cell.value : undefined}
        className={clsx(changed && 'bg-success-soft px-1 py-px text-success')}
      >
        <ValueText value={cell.value} />
      </span>
    </span>
  );
}

function PreviewLine({ row: { line, cells, column, reason }, columns }: { row: PreviewRow; columns: string[] }) {
  return (
    <tr className="font-mono text-xs">
      <td className="w-0 text-right text-faint tabular-nums">{line}</td>
      {reason !== undefined && (
        <td className="min-w-80 py-1.5 font-sans text-sm whitespace-normal text-danger">{reason}</td>
      )}
      {cells.map((cell, index) => (
        <td key={index} className={clsx(columns[index] === column && 'bg-danger-soft text-danger')}>
          <CellView cell={cell} />
        </td>
      ))}
    </tr>
  );
}

/** The rows by what would become of them. */
export const PreviewRows = memo(function PreviewRows({ model, preview }: { model: Model; preview: ImportPreview }) {
  const { columns, counts, rows, warnings } = preview;
  const headings = columns.map((column) => attributeOf(model, column));
  const [chosen, setChosen] = useState<Outcome | null>(null);
  const shown = chosen && counts[chosen] > 0 ? chosen : URGENCY.find((outcome) => counts[outcome] > 0);
  return (
    <div className="space-y-3">
      <div role="group" aria-label="Outcomes" className="flex gap-2">
        {OUTCOMES.filter(({ outcome }) => outcome !== 'skipped' || counts.skipped > 0).map(
          ({ outcome, label, dot }) => (
            <button
              key={outcome}
              type="button"
              aria-pressed={outcome === shown}
              disabled={counts[outcome] === 0}
              onClick={() => setChosen(outcome)}
              className="flex h-10 flex-1 items-center gap-2 rounded-lg border px-3 text-muted enabled:hover:bg-hover aria-pressed:border-accent aria-pressed:bg-accent-soft aria-pressed:text-ink"
            >
              <span className={clsx('size-2 rounded-full', counts[outcome] > 0 ? dot : 'border border-line-strong')} />
              {label}{' '}
              <span
                className={clsx(
                  'ml-auto text-base font-semibold tabular-nums',
                  counts[outcome] > 0 ? 'text-ink' : 'text-faint',
                )}
              >
                {formatCount(counts[outcome])}
              </span>
            </button>
          ),
        )}
      </div>
      {shown && (
        <Table label={`Rows: ${shown}`} headings={['Line', ...(shown === 'rejected' ? ['Reason'] : []), ...headings]}>
          <RowsInSight
            key={shown}
            rows={rows[shown]}
            draw={(row, index) => <PreviewLine key={index} row={row} columns={columns} />}
          />
        </Table>
      )}
      {shown && counts[shown] > rows[shown].length && (
        <p className="text-xs text-faint">
          The first {rows[shown].length} of {formatCount(counts[shown])} are shown.
        </p>
      )}
      {warnings.map((warning) => (
        <Notice key={warning} tone="warning">
          {warning}
        </Notice>
      ))}
    </div>
  );
});
