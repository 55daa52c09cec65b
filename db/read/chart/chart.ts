import { isMoney, readMoney } from '../../base/values/money';
import type { Cell, Value } from '../../base/values/types';
import type { RunOptions } from '../../engine/contract/session';
import type { Database } from '../../engine/database';
import { toShown } from '../../model/casts/read';
import type { Query } from '../query/compile';
import { sameTerm } from '../query/grouping';
import type { Output } from '../query/outputs';
import { TRUE } from '../query/predicate';
import { selectSql } from '../query/statement';
import { everyPeriod, inTimeOrder, periodOf, type Period } from './periods';

export const MOST_POINTS = 2000;
const MOST_SERIES = 8;
const LONGEST_LABEL = 120;

export interface Chart {
  /** What the points are groups of. */
  axis: string;
  period: Period | null;
  /** The numeric aggregates. */
  measures: string[];
  /** The values of a second grouping, or one empty name. */
  series: string[];
  /** `values[measure][series]`. */
  points: { label: string; values: Value[][] }[];
  /** What is left out, in words. */
  notes: string[];
}

const isMeasure = ({ aggregate, subquery, type }: Output) =>
  Boolean(aggregate ?? subquery) && ['integer', 'decimal', 'float', 'other'].includes(type.kind);

/** A sum of PostgreSQL's money comes with its currency, and is drawn without. */
function drawn(cell: Cell, { type, aggregate }: Output): Value {
  const amounts = aggregate && isMoney(type) && typeof cell === 'string' ? readMoney(cell)?.amounts : undefined;
  return amounts?.length === 1 ? amounts[0] : toShown(cell, type);
}

/** The outputs that name a group, with a period first. */
function namingOutputs({ outputs, model, scope }: Query): Output[] {
  const plain = outputs.filter((output) => !output.aggregate && !output.subquery && !output.type.secret);
  const labels = plain.filter(
    ({ source, column }) => source === scope.subject && model.label.includes(column?.name ?? ''),
  );
  const named = plain.length > 3 ? (labels.length > 0 ? labels : plain.slice(0, 3)) : plain;
  const time = named.find(periodOf);
  return time ? [time, ...named.filter((output) => output !== time)] : named;
}

/** Whether a period that is missing between two others is sure to have no rows, and was not just left out. */
function isUnbroken({ grouping, ordering, limit, offset }: Query, axis: Output, cut: boolean) {
  const [first] = ordering.keys;
  const windowed = cut || limit !== undefined || Boolean(offset);
  return (
    grouping?.having === TRUE &&
    (!windowed || (grouping.keys.length === 1 && first !== undefined && sameTerm(first, axis)))
  );
}

/** A grouped result as points to draw, over all its pages. Null when it has no groups, or nothing to measure. */
export async function readChart(database: Database, query: Query, options: RunOptions = {}): Promise<Chart | null> {
  const { outputs, grouping } = query;
  const measures = outputs.filter((output) => isMeasure(output) && !output.type.secret);
  if (!grouping || measures.length === 0) return null;
  const slice = { offset: query.offset, limit: Math.min(query.limit ?? Infinity, MOST_POINTS + 1) };
  const { rows } = await database.run(selectSql(query, slice), options);
  const cut = rows.splice(MOST_POINTS).length > 0;
  const notes = cut ? [`Only the first ${MOST_POINTS.toLocaleString('en-US')} groups are drawn.`] : [];

  const valueOf = (row: Cell[], output: Output) => drawn(row[outputs.indexOf(output)] ?? null, output);
  const textOf = (row: Cell[], parts: Output[]) =>
    parts.map((part) => String(valueOf(row, part) ?? 'NULL').slice(0, LONGEST_LABEL) || '(empty)').join(' · ');
  const distinct = (parts: Output[]) => [...new Set(rows.map((row) => textOf(row, parts)))];
  const naming = namingOutputs(query);
  const [head, rest] = [naming.slice(0, 1), naming.slice(1)];
  const [labels, series] = [distinct(head), distinct(rest)];
  const [axis] = head;
  const unit = axis && grouping.keys.some((key) => sameTerm(key, axis)) ? periodOf(axis) : null;
  const common = { measures: measures.map(({ name }) => name), notes };

  // Each row must have a place of its own on a grid of labels and series. Otherwise it is a point by itself.
  const isGrid = distinct(naming).length === rows.length && series.length <= MOST_SERIES;
  if (!axis || !isGrid || (!unit && labels.length === rows.length)) {
    const points = rows.map((row, index) => ({
      label: textOf(row, naming) || (grouping.keys.length > 0 ? `Group ${index + 1}` : 'All rows'),
      values: measures.map((measure) => [valueOf(row, measure)]),
    }));
    return { ...common, axis: naming.map(({ name }) => name).join(', '), period: null, series: [''], points };
  }

  const complete = isUnbroken(query, axis, cut);
  let order = labels;
  if (unit) {
    const [dates, others] = inTimeOrder(unit, labels);
    const filled = complete ? everyPeriod(unit, dates, MOST_POINTS) : null;
    const why = complete ? 'the span is too long' : 'the query itself leaves groups out';
    if (!filled) notes.push(`Missing ${unit}s are not drawn as zero, because ${why}.`);
    order = [...(filled ?? dates), ...others];
  }
  const places = new Map(rows.map((row) => [`${textOf(row, head)}\0${textOf(row, rest)}`, row]));
  const valueAt = (label: string, name: string, measure: Output) => {
    const row = places.get(`${label}\0${name}`);
    return row ? valueOf(row, measure) : complete ? 0 : null;
  };
  const points = order.map((label) => ({
    label,
    values: measures.map((measure) => series.map((name) => valueAt(label, name, measure))),
  }));
  return { ...common, axis: axis.name, period: unit, series, points };
}
