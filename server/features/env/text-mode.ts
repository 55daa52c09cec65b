import { RowsmithError } from '../../../db/base/errors/errors';
import { lineEnding, lineFinder, splitLines } from '../../readers/dotenv/lines';
import type { Dialect } from '../../readers/dotenv/types';
import { pairLines } from './difference';
import { readSheet, type Sheet } from './items';
import { maskSheet } from './secrets';

const NUMBERED_MASK = /••••(\d+)••••/g;

/** The file for a text box. Each mask has a number, so that its line can be moved, renamed or commented out. */
export function maskedText(sheet: Sheet): { text: string; secrets: string[] } {
  const secrets: string[] = [];
  const text = maskSheet(sheet).show(undefined, (secret) => `••••${secrets.push(secret)}••••`);
  return { text: text.replace(/\r\n?/g, '\n'), secrets };
}

/** The file that an edited `maskedText` stands for. Secrets return, and untouched lines keep their own line ends. */
export function editText(text: string, dialect: Dialect, typed: string): string {
  const { text: offered, secrets } = maskedText(readSheet(text, dialect));
  const [real, before, after] = [splitLines(text), splitLines(offered), splitLines(typed)];
  const ending = lineEnding(text);
  const unmask = (line: string, index: number) => {
    const rest = line.replace(NUMBERED_MASK, (mask, number: string) => (secrets[Number(number) - 1] ? '' : mask));
    if (/•••|•\d+•/.test(rest)) {
      const advice = 'Leave a mask as it is to keep the secret, or replace all of it.';
      throw new RowsmithError('INVALID_VALUE', `Line ${index + 1} holds a mask that stands for nothing. ${advice}`);
    }
    return line.replace(NUMBERED_MASK, (_, number: string) => secrets[Number(number) - 1] ?? '');
  };
  const result = pairLines(before, after)
    .map(({ before: from = -1, after: to = -1 }) => {
      const [kept, line] = [real[from], after[to]];
      return line ? (kept?.text ?? unmask(line.text, to)) + (line.ending && (kept?.ending || ending)) : '';
    })
    .join('');
  refuseNewProblems(readSheet(text, dialect), readSheet(result, dialect));
  return result;
}

/** A file may keep the faults that it has, so that they can be mended one at a time, but it gains none. */
function refuseNewProblems(before: Sheet, after: Sheet): void {
  const known = new Set([
    ...before.problems.map(({ at, end }) => before.text.slice(at, end)),
    // Closing a quote brings to light the faults of the lines that it hid.
    ...splitLines(before.text.slice(before.problems.at(-1)?.at ?? before.text.length)).map(({ text }) => text),
  ]);
  const problem = after.problems.find(({ at, end }) => !known.has(after.text.slice(at, end)));
  if (problem) {
    throw new RowsmithError('INVALID_VALUE', `Line ${lineFinder(after.text)(problem.at)}: ${problem.message}`);
  }
}
