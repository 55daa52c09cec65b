import type { Span } from './types';

export interface Line extends Span {
  text: string;
  /** Empty on a last line that has none. */
  ending: string;
}

export function splitLines(text: string): Line[] {
  return Array.from(text.matchAll(/(?!$)([^\r\n]*)(\r\n|\r|\n|$)/g), ({ 1: line = '', 2: ending = '', index }) => {
    return { start: index, end: index + line.length, text: line, ending };
  });
}

/** The line end for new lines: the file's first. */
export function lineEnding(text: string): string {
  return /\r\n|\r|\n/.exec(text)?.[0] ?? '\n';
}

/** Gives the line that an offset is on, counted from 1. */
export function lineFinder(text: string): (offset: number) => number {
  const starts = splitLines(text).map(({ start }) => start);
  return (offset) => {
    let [low, high] = [0, starts.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((starts[middle] ?? 0) <= offset) low = middle + 1;
      else high = middle;
    }
    return low;
  };
}
