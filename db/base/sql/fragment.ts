import type { Parameter } from '../values/input';
import type { Cell } from '../values/types';

/** SQL text as it stands, a name to quote, or a value to bind. */
export type Part = string | { identifier: string } | Parameter;

/** A piece of SQL whose names and values are still apart from its text. */
export class Sql {
  constructor(readonly parts: readonly Part[]) {}
}

/** Joins fragments. Only fragments go in, so a string from outside cannot become SQL by accident. */
export function sql(texts: TemplateStringsArray, ...fragments: Sql[]): Sql {
  const pieces: (string | readonly Part[])[] = [];
  texts.forEach((text, index) => pieces.push(text || [], fragments[index]?.parts ?? []));
  return new Sql(([] as Part[]).concat(...pieces));
}

/** Text that is already SQL. */
export function raw(text: string | number): Sql {
  return new Sql([String(text)]);
}

export const EMPTY = new Sql([]);

/** A quoted name. Several make a qualified one, and nulls are skipped: `identifier(schema, table)`. */
export function identifier(...names: (string | null)[]): Sql {
  const present = names.filter((name) => name !== null);
  return join(
    present.map((name) => new Sql([{ identifier: name }])),
    '.',
  );
}

export function bind(value: Cell): Sql {
  return new Sql([{ value }]);
}

export function bindParameter(parameter: Parameter): Sql {
  return new Sql([parameter]);
}

export function join(fragments: readonly Sql[], separator = ', '): Sql {
  const parts: Part[] = [];
  fragments.forEach((fragment, index) => {
    if (index > 0) parts.push(separator);
    for (const part of fragment.parts) parts.push(part);
  });
  return new Sql(parts);
}

/** Equal for fragments that say the same. */
export function fingerprint(fragment: Sql): string {
  return fragment.parts
    .map((part) => (typeof part === 'string' ? part : `\0${String('value' in part ? part.value : part.identifier)}\0`))
    .join('');
}
