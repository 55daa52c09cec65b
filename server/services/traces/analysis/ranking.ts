import type { EngineName } from '../../../../db/base/sql/engine-traits';
import { shortSql } from '../sql/digest';
import { FROM_SOURCE, type TraceFilter } from '../storage/read';
import { prepared, type Store } from '../storage/schema';
import { toMicrosecond } from './timeline';

const SHOWN = 200;
const LABEL_CHARACTERS = 400;

export interface RankedShape {
  shape: string;
  label: string;
  engine: EngineName;
  count: number;
  traceCount: number;
  total: number;
  p95: number;
  /** The slowest run. */
  slowest: { traceId: string; spanId: string; milliseconds: number };
}

type ShapeTotals = Omit<RankedShape, 'label' | 'p95' | 'slowest'> & RankedShape['slowest'] & { times: string };

/** The statement shapes of the stored traces, the costliest first. p95 is by nearest rank, so it is a time that was seen. */
export function rankShapes(store: Store, source: TraceFilter['source'], by: 'total' | 'count' | 'p95'): RankedShape[] {
  // Beside max(), SQLite takes the bare columns from the row that has the maximum.
  const rows = prepared<ShapeTotals>(
    store,
    `SELECT shape, engine, count(*) AS count, count(DISTINCT trace) AS traceCount, sum(spans.milliseconds) AS total,
       max(spans.milliseconds) AS milliseconds, traces.id AS traceId, spans.id AS spanId,
       json_group_array(spans.milliseconds) AS times
     FROM traces JOIN spans ON trace = key WHERE shape IS NOT NULL AND ${FROM_SOURCE} GROUP BY shape`,
  ).all({ source: source ?? null });
  return rows
    .map(({ times, traceId, spanId, milliseconds, total, ...row }) => {
      const sorted = Float64Array.from(JSON.parse(times) as number[]).sort();
      const p95 = sorted[Math.ceil((sorted.length * 95) / 100) - 1] ?? 0;
      return {
        ...row,
        label: shortSql(row.shape).slice(0, LABEL_CHARACTERS),
        total: toMicrosecond(total),
        p95,
        slowest: { traceId, spanId, milliseconds },
      };
    })
    .sort((a, b) => b[by] - a[by])
    .slice(0, SHOWN);
}
