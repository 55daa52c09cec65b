import { Sql, sql, type Part } from './fragment';

const WIDTH = 64;

/** Roughly how many characters it prints as. A fragment of several lines counts as too wide. */
function widthOf(fragment: Sql): number {
  let width = 0;
  for (const part of fragment.parts) {
    if (typeof part === 'string') width += part.includes('\n') ? WIDTH : part.length;
    else if ('identifier' in part) width += part.identifier.length + 2;
    else width += typeof part.value === 'string' ? part.value.length + 2 : 4;
    if (width > WIDTH) break;
  }
  return width;
}

function isBreak(part: Part): part is string {
  return typeof part === 'string' && part.startsWith('\n');
}

export function fitsOnLine(fragments: readonly Sql[]): boolean {
  return fragments.reduce((width, fragment) => width + widthOf(fragment) + 4, 0) <= WIDTH;
}

/** Moves only the line breaks that start a part, which are ours: one in a user's value or raw SQL stays as it is. */
export function indent(fragment: Sql): Sql {
  return new Sql(fragment.parts.map((part) => (isBreak(part) ? `\n  ${part.slice(1)}` : part)));
}

/** A user's own SQL, in parentheses. */
export function verbatim(text: string): Sql {
  return new Sql([`(${text})`]);
}

/** In parentheses, on lines of its own when it has several. */
export function parenthesised(fragment: Sql): Sql {
  const broken = fragment.parts.some(isBreak);
  return broken ? sql`(${indent(sql`\n${fragment}`)}\n)` : sql`(${fragment})`;
}

/** Separated by commas, and wrapped like a paragraph. */
export function wrapped(fragments: readonly Sql[]): Sql {
  const parts: Part[] = [];
  let used = 0;
  for (const fragment of fragments) {
    const width = widthOf(fragment) + 2;
    if (used > 0) parts.push(',', used + width > WIDTH ? '\n  ' : ' ');
    used = used + width > WIDTH ? width : used + width;
    for (const part of fragment.parts) parts.push(part);
  }
  return new Sql(parts);
}
