export interface Run {
  text: string;
  /** Stands for characters that could not be seen otherwise. */
  mark: boolean;
}

const UNSEEN = /(^ +| +$|[\p{Cc}\u00a0\u200b\u2028\u2029\u202a-\u202e\u2066-\u2069\ufeff]+)/u;
const MARKS: Record<string, string> = { ' ': '·', '\n': '↵', '\r': '␍', '\t': '→', '\u00a0': '°' };

function markOf(character: string): string {
  return MARKS[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

export const needsMarks = (text: string) => UNSEEN.test(text);

/** Text on one line, with marks for line breaks, control characters and spaces at either end. */
export function visibleRuns(text: string): Run[] {
  return text
    .split(UNSEEN)
    .map((part, index) => (index % 2 ? { text: part.replace(/./gs, markOf), mark: true } : { text: part, mark: false }))
    .filter((run) => run.text !== '');
}
