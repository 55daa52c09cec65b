import type { Column } from '../../model/types/types';
import type { Limits } from './checks';
import { ending, having, ruleFor, type Sampler } from './sampler';

type Range = [least: number, most: number];

const RULES: [RegExp, Range][] = [
  [ending('lat|latitude'), [-60, 70]],
  [ending('lng|lon|longitude'), [-180, 180]],
  [ending('year'), [1980, 2024]],
  [ending('month'), [1, 12]],
  [ending('day'), [1, 28]],
  [ending('age'), [18, 80]],
  [ending('rating|stars|priority|level'), [1, 5]],
  [having('percent|percentage|score|progress'), [0, 100]],
  [ending('cents'), [199, 19_999]],
  [having('salary|budget|revenue'), [20_000, 120_000]],
  [having('price|amount|total|cost|balance|fee|subtotal'), [1, 200]],
  [having('rate|tax|discount'), [0, 20]],
  [ending('quantity|qty|line|position|order|attempts|batch'), [1, 10]],
  [ending('count|stock|views|likes|votes'), [0, 250]],
  [ending('milliseconds|ms'), [60_000, 400_000]],
  [ending('bytes|size'), [10_000, 9_000_000]],
  [ending('length|duration|minutes'), [5, 180]],
  [ending('weight|height|width'), [1, 200]],
  // Seconds since 1970.
  [ending('at|timestamp|last_activity|expiration'), [1_700_000_000, 1_730_000_000]],
];

export const knowsNumber = (words: string) => ruleFor(RULES, words) !== undefined;

/** The digits after the point that samples get. */
function placesOf({ kind, scale, precision }: Column): number {
  return kind === 'integer' ? 0 : Math.max(0, Math.min(6, scale ?? (precision === undefined ? 2 : 0)));
}

/** What the column and its checks allow, in units of the last place. */
export function allowedRange(column: Column, { least, most }: Limits): Range {
  const { kind, bits, unsigned, precision, scale = 0 } = column;
  const unit = 10 ** placesOf(column);
  let top =
    10 ** (kind === 'float' ? (bits === 32 ? 6 : 14) : Math.min(14, (precision ?? 14) - scale + placesOf(column))) - 1;
  if (kind === 'integer') top = bits === undefined ? 2155 : Math.min(2 ** (bits - (unsigned ? 0 : 1)), 2 ** 52) - 1;
  const bottom = kind === 'integer' && bits === undefined ? 1901 : unsigned ? 0 : -top;
  // The product may be a hair off, as 0.07 × 100 is.
  const units = (value: string) => Number((Number(value) * unit).toPrecision(15));
  const from = least && (least.strict ? Math.floor(units(least.value)) + 1 : Math.ceil(units(least.value)));
  const to = most && (most.strict ? Math.ceil(units(most.value)) - 1 : Math.floor(units(most.value)));
  return [from !== undefined && from > bottom ? from : bottom, to !== undefined && to < top ? to : top];
}

/** The part of `wanted` that is allowed, or else as wide a range at the nearest end. */
export function within([from, to]: Range, [least, most]: Range): Range {
  if (to <= least) return [least, Math.min(most, least + to - from)];
  if (from >= most) return [Math.max(least, most - (to - from), Math.min(0, most)), most];
  return [Math.max(from, least), Math.min(to, most)];
}

/** `whole` uses all that the limits allow, whatever the name suggests. */
export function numberSampler(words: string, column: Column, limits: Limits, whole = false): Sampler {
  const [places, allowed] = [placesOf(column), allowedRange(column, limits)];
  const named = whole ? undefined : ruleFor(RULES, words);
  const [from, to] = named ?? (column.kind === 'integer' && column.bits === undefined ? [1980, 2024] : [1, 100]);
  const usual: Range = !named && limits.least && limits.most ? allowed : [from * 10 ** places, to * 10 ** places];
  return ({ faker, retries }) => {
    const extra = retries > 2 ? (usual[1] - usual[0] + 1) * 2 ** Math.min(retries - 2, 30) : 0;
    const [min, max] = within([usual[0] - (retries > 20 ? extra : 0), usual[1] + extra], allowed);
    return (faker.number.int({ min, max: Math.max(min, max) }) / 10 ** places).toFixed(places);
  };
}
