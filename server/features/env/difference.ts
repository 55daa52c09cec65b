import { diffArrays } from 'diff';
import { splitLines, type Line } from '../../readers/dotenv/lines';
import type { Sheet } from './items';
import { maskSheet } from './secrets';

const CONTEXT_LINES = 2;
const MAX_EDIT_LENGTH = 2000;

/** Indexes into the old lines and the new. A line that is in both has both. */
export interface LinePair {
  before?: number;
  after?: number;
}

export interface DifferenceLine {
  kind: 'same' | 'added' | 'removed';
  line: number;
  text: string;
}

export interface KeyChange {
  key: string;
  kind: 'added' | 'changed' | 'removed';
}

export function pairLines(before: Line[], after: Line[]): LinePair[] {
  const textsOf = (lines: Line[]) => lines.map(({ text }) => text);
  // Files with next to nothing in common would take quadratic time, so they count as replaced.
  const parts = diffArrays(textsOf(before), textsOf(after), { maxEditLength: MAX_EDIT_LENGTH }) ?? [
    { removed: true, added: false, count: before.length },
    { removed: false, added: true, count: after.length },
  ];
  let [old, next] = [0, 0];
  return parts.flatMap(({ added, removed, count }) =>
    Array.from({ length: count }, () => ({ before: added ? undefined : old++, after: removed ? undefined : next++ })),
  );
}

/** The changed lines with a few around them, in runs. Real lines are compared, and masked ones are given. */
export function differenceOf(before: Sheet, after: Sheet): DifferenceLine[][] {
  if (before.text === after.text) return [];
  const [old, next] = [splitLines(before.text), splitLines(after.text)];
  const [oldMask, nextMask] = [maskSheet(before), maskSheet(after)];
  const lines = pairLines(old, next).map(({ before: from = -1, after: to = -1 }): DifferenceLine => {
    const [was, is] = [old[from], next[to]];
    const text = was && (!is || oldMask.hides(was)) ? oldMask.show(was) : nextMask.show(is);
    return is ? { kind: was ? 'same' : 'added', line: to + 1, text } : { kind: 'removed', line: from + 1, text };
  });
  const runs: DifferenceLine[][] = [];
  let last = -2;
  for (const [index, line] of lines.entries()) {
    const near = lines.slice(Math.max(0, index - CONTEXT_LINES), index + CONTEXT_LINES + 1);
    if (near.every(({ kind }) => kind === 'same')) continue;
    if (index > last + 1) runs.push([]);
    runs.at(-1)?.push(line);
    last = index;
  }
  return runs;
}

function linesByKey({ text, items }: Sheet): Map<string, string> {
  const lines = new Map<string, string>();
  for (const { key, span } of items) lines.set(key, `${lines.get(key) ?? ''}\n${text.slice(span.start, span.end)}`);
  return lines;
}

export function changedKeys(before: Sheet, after: Sheet): KeyChange[] {
  const [old, next] = [linesByKey(before), linesByKey(after)];
  return [...new Set([...next.keys(), ...old.keys()])]
    .filter((key) => old.get(key) !== next.get(key))
    .map((key) => ({ key, kind: !old.has(key) ? 'added' : next.has(key) ? 'changed' : 'removed' }));
}
