import { stripVTControlCharacters } from 'node:util';
import { fromPhpCalls } from './frames';
import { CAUSES_PER_ERROR, FRAMES_PER_STACK } from './limits';
import { nodeFrame, nodeHeading, phpFrame, phpHeading } from './lines';
import type { Failure, StackFrame } from './types';

/** A longer heading keeps both its ends, which hold the type and the place. */
const HEADING_CHARACTERS = 6000;
/** What Node and OpenTelemetry print in place of the frames that an error shares with its cause. */
const ELIDED = /^\s*\.\.\. \d+ (?:more|lines? matching)/;

interface Block {
  heading: string;
  php: boolean;
  frames: StackFrame[];
}

function shortened(text: string): string {
  const half = HEADING_CHARACTERS / 2;
  return text.length > HEADING_CHARACTERS ? `${text.slice(0, half)}…${text.slice(-half)}` : text;
}

function blocksOf(text: string): Block[] {
  const blocks: Block[] = [];
  let above: string[] = [];
  for (const line of text.split(/\r\n?|\n/)) {
    const php = phpFrame(line);
    const frame = php ?? nodeFrame(line);
    if (!frame) {
      if (!ELIDED.test(line)) above.push(line);
      continue;
    }
    // The first line keeps its indentation, which tells how much of the others' is Node's own.
    const heading = above
      .join('\n')
      .replace(/^\s*\n/, '')
      .trimEnd();
    above = [];
    if (heading || blocks.length === 0)
      blocks.push({ heading: shortened(heading), php: php !== undefined, frames: [] });
    blocks.at(-1)?.frames.push(frame);
  }
  return blocks;
}

function failureOf({ heading, php, frames }: Block): Failure {
  const { type, message, thrownAt } = php ? phpHeading(heading) : nodeHeading(heading);
  return { type, message, frames: (php ? fromPhpCalls(frames, thrownAt) : frames).slice(0, FRAMES_PER_STACK) };
}

/** Monolog prints an exception as a JSON string, but with real line ends. */
function unescapeLogged(text: string): string {
  const start = text.indexOf('"[object] (');
  return start < 0 ? text : text.slice(start).replace(/\\([\\"/])/g, '$1');
}

/** The errors in a PHP or Node stack trace: the one that was thrown, then its causes. Empty if the text has no frames. */
export function parseStack(text: string): Failure[] {
  const plain = unescapeLogged(stripVTControlCharacters(text));
  const blocks = blocksOf(plain);
  // Without `includeStacktraces`, Monolog gives just the heading.
  if (blocks.length === 0 && plain.includes('[object] ('))
    blocks.push({ heading: shortened(plain), php: true, frames: [] });
  // PHP itself starts with the first cause, and goes on with "Next".
  if (blocks.some(({ heading, php }) => php && /^Next /m.test(heading))) blocks.reverse();
  const failures = blocks.slice(0, CAUSES_PER_ERROR).map(failureOf);
  // Sequelize holds the driver's error twice, as `parent` and as `original`.
  return failures.filter((failure, index) => JSON.stringify(failure) !== JSON.stringify(failures[index - 1]));
}

const REMEMBERED = 500;
const parsed = new Map<string, StackFrame[]>();

/** The frames of a call stack. An application has few, and sends them over and over. */
export function parseFrames(text: string): StackFrame[] {
  const known = parsed.get(text);
  if (known) return known;
  const frames = parseStack(text)[0]?.frames ?? [];
  if (parsed.size >= REMEMBERED) parsed.clear();
  if (text.length < 20_000) parsed.set(text, frames);
  return frames;
}
