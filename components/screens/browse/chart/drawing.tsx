import { useMemo } from 'react';
import { Bar, CartesianGrid, ComposedChart, Line, Tooltip, XAxis, YAxis } from 'recharts';
import type { Value } from '@/db/base/values/types';
import type { Chart } from '@/db/read/chart/chart';

export type Shape = 'bar' | 'line';

const COLOURS = [
  'light-dark(#5056db, #858cff)',
  'light-dark(#0d9488, #3fcfbd)',
  'light-dark(#d97a08, #edb95e)',
  'light-dark(#d6407f, #f582b0)',
  'light-dark(#2b8fd9, #6cbcf5)',
  'light-dark(#6b9410, #a9cf5a)',
  'light-dark(#9a4fd6, #c99af2)',
  'light-dark(#737785, #9093a1)',
];
const TICK = { fill: 'var(--color-faint)', fontSize: 11 };
const compact = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 4 });

/** Only the drawing goes through a double. The tooltip has the value itself. */
const heightOf = (value: Value | undefined) =>
  value !== null && Number.isFinite(Number(value)) ? Number(value) : null;

export function Swatch({ index }: { index: number }) {
  return <span aria-hidden className="size-2 shrink-0 rounded-xs" style={{ background: COLOURS[index] }} />;
}

export function Drawing({ chart, measure, shape }: { chart: Chart; measure: number; shape: Shape }) {
  const { points, series, measures, axis } = chart;
  // By position, since labels can repeat, and a dot in a name would be read as a path.
  const data = useMemo(
    () => points.map(({ values }, position) => ({ position, heights: (values[measure] ?? []).map(heightOf) })),
    [points, measure],
  );
  const longest = points.length > 6 ? 18 : 32;
  const tickOf = (position: number) => {
    const label = points[position]?.label ?? '';
    return label.length > longest ? `${label.slice(0, longest - 1)}…` : label;
  };
  return (
    <ComposedChart
      responsive
      data={data}
      title={`${measures[measure] ?? ''} by ${axis}`}
      barCategoryGap="16%"
      barGap={1}
      margin={{ top: 8, right: 12 }}
      className="size-full"
    >
      <CartesianGrid vertical={false} stroke="var(--color-line)" />
      <XAxis
        dataKey="position"
        tickFormatter={tickOf}
        tick={TICK}
        tickLine={false}
        minTickGap={chart.period ? 24 : 6}
        stroke="var(--color-line-strong)"
      />
      <YAxis
        width={48}
        tickFormatter={(height: number) => compact.format(height)}
        allowDecimals={data.some(({ heights }) => heights.some((height) => !Number.isInteger(height ?? 0)))}
        tick={TICK}
        tickLine={false}
        axisLine={false}
      />
      <Tooltip
        isAnimationActive={false}
        cursor={{ stroke: 'var(--color-line-strong)' }}
        content={({ label }) => <Reading chart={chart} measure={measure} position={Number(label)} />}
      />
      {series.map((name, index) => {
        const common = { dataKey: `heights[${index}]`, isAnimationActive: false };
        const fill = COLOURS[index];
        return shape === 'bar' ? (
          <Bar key={name} {...common} fill={fill} radius={[3, 3, 0, 0]} maxBarSize={56} />
        ) : (
          <Line
            key={name}
            {...common}
            stroke={fill}
            strokeWidth={1.75}
            dot={points.length * series.length <= 40 && { r: 2, fill }}
            activeDot={{ r: 4, fill, stroke: 'var(--color-surface)' }}
          />
        );
      })}
    </ComposedChart>
  );
}

function Reading({ chart, measure, position }: { chart: Chart; measure: number; position: number }) {
  const point = chart.points[position];
  return (
    point && (
      <div role="status" className="floating max-w-xs min-w-36 px-2.5 py-1.5 text-xs">
        <p className="mb-0.5 font-medium wrap-anywhere">{point.label}</p>
        {chart.series.map((name, index) => (
          <p key={name} className="flex items-center gap-1.5 leading-5">
            <Swatch index={index} />
            <span className="mr-3 flex-1 truncate text-muted">{name || chart.measures[measure]}</span>
            <span className="font-mono">{String(point.values[measure]?.[index] ?? 'none')}</span>
          </p>
        ))}
      </div>
    )
  );
}
