import type { Column } from '../../model/types/types';

/** An SQL string, as a pattern. */
export const STRING = "'(?:[^']|'')*'";

/** Makes a text column an enum of the strings in `list`, which is how frameworks spell an enum with a CHECK. */
export function restrictToList(column: Column | undefined, list: string | undefined): void {
  if (column?.kind !== 'text' || !list) return;
  const strings = list.match(new RegExp(STRING, 'g')) ?? [];
  const values = strings.map((text) => text.slice(1, -1).replaceAll("''", "'"));
  Object.assign(column, { kind: 'enum', values, large: undefined });
}
