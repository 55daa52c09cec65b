import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { ChartColumn, ChartLine, SearchX } from 'lucide-react';
import { useState } from 'react';
import type { Chart } from '@/db/read/chart/chart';
import { ReadWarnings } from '../../../flows/rows/read-warnings';
import type { Browse } from '../../../flows/rows/use-browse';
import { readError } from '../../../kit/api/read-error';
import { traceIdOf } from '../../../kit/api/trace-ids';
import { abortable, useTRPC } from '../../../kit/api/trpc';
import { countOf } from '../../../kit/ui/format';
import { Segmented } from '../../../kit/ui/segmented';
import { Select } from '../../../kit/ui/select';
import { EmptyState, ErrorState, LoadingState, Notice } from '../../../kit/ui/states';
import { TraceLink } from '../../../kit/ui/trace-link';
import { Drawing, Swatch, type Shape } from './drawing';

const SHAPES = [
  { value: 'bar', label: 'Bars', icon: <ChartColumn /> },
  { value: 'line', label: 'Line', icon: <ChartLine /> },
] as const;

/** The whole of a grouped result, drawn. */
export function ChartPane({ input: { model, conditions, params } }: Pick<Browse, 'input'>) {
  const { data, error, isPlaceholderData } = useQuery(
    useTRPC().queries.chart.queryOptions(
      { model, conditions, params },
      { ...abortable, placeholderData: keepPreviousData },
    ),
  );
  if (error) return <ErrorState title="The chart cannot be drawn">{readError(error).message}</ErrorState>;
  if (!data) return <LoadingState label="Reading the groups" />;
  if (!data.chart) {
    return (
      <EmptyState icon={<ChartColumn />} title="Group the rows to chart them">
        In the builder, group by a column, or by the day or month of a date. Counts, sums and other numeric aggregates
        are drawn here.
      </EmptyState>
    );
  }
  return (
    <>
      <ReadWarnings warnings={data.warnings} />
      {data.chart.points.length === 0 ? (
        <EmptyState icon={<SearchX />} title="No rows match this filter" />
      ) : (
        <ChartView chart={data.chart} traceId={traceIdOf(data)} busy={isPlaceholderData} />
      )}
    </>
  );
}

function ChartView({ chart, busy, traceId }: { chart: Chart; busy: boolean; traceId?: string }) {
  const { axis, period, measures, series, points, notes } = chart;
  const [chosenShape, setShape] = useState<Shape>();
  const [chosenMeasure, setMeasure] = useState('');
  const shape = chosenShape ?? (period && points.length > 36 ? 'line' : 'bar');
  const position = Math.max(0, measures.indexOf(chosenMeasure));
  const measure = measures[position] ?? '';
  return (
    <section aria-label="Chart" aria-busy={busy} className="flex min-h-0 flex-1 flex-col gap-2 p-4 pt-3">
      <div className="flex flex-wrap items-center gap-x-2 gap-y-1">
        {measures.length > 1 ? (
          <Select
            label="Measure"
            value={measure}
            options={measures.map((name) => ({ value: name, label: name }))}
            onChange={setMeasure}
          />
        ) : (
          <span className="font-semibold">{measure}</span>
        )}
        <span className="text-muted">{axis && `by ${axis}`}</span>
        <span className="mr-auto text-xs text-faint">{countOf(points.length, period ?? 'group')}</span>
        {series.length > 1 && (
          <ul aria-label="Series" className="mr-2 flex flex-wrap gap-x-3 text-xs text-muted">
            {series.map((name, index) => (
              <li key={name} className="flex items-center gap-1.5">
                <Swatch index={index} />
                {name}
              </li>
            ))}
          </ul>
        )}
        <TraceLink id={traceId} />
        <Segmented label="Kind of chart" value={shape} options={SHAPES} onChange={setShape} />
      </div>
      {notes.length > 0 && <Notice tone="warning">{notes.join(' ')}</Notice>}
      <div className="min-h-0 flex-1">
        <Drawing chart={chart} measure={position} shape={shape} />
      </div>
    </section>
  );
}
