import type { Failure, StackFrame } from './types';

export type Heading = Omit<Failure, 'frames'> & { thrownAt?: Pick<StackFrame, 'file' | 'line'> };

const LONGEST_FRAME = 2000;

/** `#3 /app/Cart.php(12): App\Cart->add(3)`. PHP's error log puts a date in front. */
export function phpFrame(line: string): StackFrame | undefined {
  const [, rest] = /^(?:\[[^\]]*\] )?\s*#\d+ (.*)/.exec(line.slice(0, LONGEST_FRAME)) ?? [];
  if (rest === undefined) return undefined;
  const [, file, number, call] = /^(.+?)\((\d+)\): (.*)/.exec(rest) ?? [];
  if (file !== undefined && call !== undefined) return { file, line: Number(number), call: call.trim() };
  if (rest.startsWith('{main}')) return { file: null, line: null, call: '{main}' };
  const [, internal] = /^\[internal function\]: (.*)/.exec(rest) ?? [];
  return internal === undefined ? undefined : { file: null, line: null, call: internal.trim() };
}

/** `at async list (/app/a.js:3:9)`, `at /app/a.js:3:9`, and `at Cart.add(Cart.php:12)` from OpenTelemetry for PHP. */
export function nodeFrame(line: string): StackFrame | undefined {
  const [, indent, whole] = /^(\s*)at (.+)/.exec(line.slice(0, LONGEST_FRAME)) ?? [];
  if (whole === undefined) return undefined;
  const text = whole.trimEnd().replace(/ \{$|,$/, '');
  const [, call = '', place = text.replace(/^async /, '')] =
    /^(.*?) \((.*)\)$/.exec(text) ?? /^([^\s(]+)\((.*)\)$/.exec(text) ?? [];
  const [, file, number] = /^(.+?):(\d+)(?::\d+)?$/.exec(place) ?? [];
  if (file !== undefined && !file.startsWith('eval at ')) return { file, line: Number(number), call };
  // A message may have a line that starts with "at" too.
  return indent && (call || text === '<anonymous>') ? { file: null, line: null, call: call || text } : undefined;
}

const MONOLOG = /\[object\] \(([^\s(]+)\(code: [^)]*\): ([\s\S]*) at ([^\n]+):(\d+)\)\s*(?:\[stacktrace\]|"\}|$)/;
const PHP = /(?:^|\s)((?:[A-Za-z_][\w\\]{0,200}))(?:: ([\s\S]*))? in ([^\n]+):(\d+)\s*Stack trace:/;
const PHP_START = /(?:Uncaught|^Next) (?=[\w\\]+(?::| in ))/m;

/** The heading above PHP frames, as Monolog or as PHP itself prints it. */
export function phpHeading(text: string): Heading {
  const start = PHP_START.exec(text);
  const own = start ? text.slice(start.index + start[0].length) : text;
  const [, type, message = '', file, line] =
    (text.includes('[object] (') ? MONOLOG.exec(text) : own.includes('Stack trace:') && PHP.exec(own)) || [];
  if (type === undefined || file === undefined) return nodeHeading(text.replace(/\[stacktrace\]|Stack trace:/, ''));
  return { type, message, thrownAt: { file, line: Number(line) } };
}

const LABEL = /^\s*(?:\[?(?:cause|parent|original)\]?: |Caused by: |Uncaught )/;
const NAMED = /^\s*([\w$.\\]{0,200}(?:Error|Exception)\w{0,100}(?: \[\w+\])?)(?::|$)/;

/** The heading above Node frames. Before it may stand a line of source, or the properties of the previous error. */
export function nodeHeading(text: string): Heading {
  const lines = text.split('\n');
  const start = Math.max(
    0,
    lines.findIndex((line) => NAMED.test(line.replace(LABEL, ''))),
  );
  // A cause is printed indented, the lines of its message too.
  const indent = new RegExp(`^ {0,${lines[start]?.search(/[^ ]|$/) ?? 0}}`, 'gm');
  const heading = lines.slice(start).join('\n').replace(indent, '').replace(LABEL, '').trim();
  const [matched = '', type = 'Error'] = NAMED.exec(heading.split('\n', 1)[0] ?? '') ?? [];
  return { type, message: heading.slice(matched.length).trim() };
}
