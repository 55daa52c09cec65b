import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { ListOrdered, RefreshCw } from 'lucide-react';
import { readError } from '../../kit/api/read-error';
import { useTRPC } from '../../kit/api/trpc';
import { Link } from '../../kit/navigation/link';
import { formatCount } from '../../kit/ui/format';
import { IconButton } from '../../kit/ui/icon-button';
import { Segmented } from '../../kit/ui/segmented';
import { Select } from '../../kit/ui/select';
import { EmptyState, ErrorState, LoadingState } from '../../kit/ui/states';
import { Table } from '../../kit/ui/table';
import { SqlText } from '../../widgets/sql/sql-text';
import { formatTime } from './labels';
import { filterOf, optionsOf, RANK_CHOICES, SOURCE_CHOICES, tracesUrl, type ChangeView, type TracesView } from './view';

const FIGURES = ['Total time', 'Count', 'Traces', 'Mean', 'p95', 'Slowest'];

/** Statement shapes over all stored traces. Each leads to its slowest run. */
export function Ranking({ view, change }: { view: TracesView; change: ChangeView }) {
  const trpc = useTRPC();
  const { source, by } = view;
  const { data, error, refetch } = useQuery(
    trpc.traces.rank.queryOptions({ source: filterOf(view).source, by }, { placeholderData: keepPreviousData }),
  );
  const most = Math.max(...(data ?? []).map((row) => row[by]), Number.MIN_VALUE);
  return (
    <div className="flex min-w-0 flex-1 flex-col gap-3 overflow-y-auto p-4 *:shrink-0">
      <div className="flex items-center gap-2">
        <Select
          label="Source"
          value={source}
          options={optionsOf(SOURCE_CHOICES)}
          onChange={(source) => change({ source })}
        />
        <Segmented label="Rank by" value={by} options={optionsOf(RANK_CHOICES)} onChange={(by) => change({ by })} />
        <IconButton label="Rank again" onClick={() => void refetch()}>
          <RefreshCw />
        </IconButton>
        <p className="ml-auto text-xs text-faint">Statements that differ only in their values count as one.</p>
      </div>
      {error ? (
        <ErrorState title="The statements cannot be ranked">{readError(error).message}</ErrorState>
      ) : !data ? (
        <LoadingState />
      ) : data.length === 0 ? (
        <EmptyState icon={<ListOrdered />} title="No statements yet">
          Once traces with SQL arrive, the costliest statements are listed here.
        </EmptyState>
      ) : (
        <Table label="Statements" headings={['Statement', '', ...FIGURES]} numeric={FIGURES}>
          {data.map((row) => {
            const { shape, total, count, p95, slowest } = row;
            const figures = [
              formatTime(total),
              formatCount(count),
              formatCount(row.traceCount),
              ...[total / count, p95, slowest.milliseconds].map(formatTime),
            ];
            return (
              <tr key={shape}>
                <td className="w-full py-1.5">
                  <Link
                    href={tracesUrl({ source, by, shape, trace: slowest.traceId, span: slowest.spanId })}
                    className="block hover:underline"
                  >
                    <SqlText sql={row.label} engine={row.engine} />
                  </Link>
                </td>
                <td>
                  <div className="h-1.5 w-24 overflow-hidden rounded-full bg-hover">
                    <div className="h-full min-w-0.5 bg-accent-solid" style={{ width: `${(row[by] / most) * 100}%` }} />
                  </div>
                </td>
                {figures.map((figure, index) => (
                  <td
                    key={index}
                    className={`text-right font-mono text-xs ${FIGURES[index] === RANK_CHOICES[by] ? '' : 'text-muted'}`}
                  >
                    {figure}
                  </td>
                ))}
              </tr>
            );
          })}
        </Table>
      )}
    </div>
  );
}
