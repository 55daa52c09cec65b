export const AGGREGATES = ['COUNT', 'SUM', 'AVG', 'MIN', 'MAX'] as const;
export const DATE_PARTS = ['DATE', 'MONTH', 'YEAR'] as const;

export type Aggregate = (typeof AGGREGATES)[number];
export type DatePart = (typeof DATE_PARTS)[number];

/** `COUNT(DISTINCT user_id)` in its parts. `name` is upper case, and not yet known to be a function of ours. */
export function parseCall(text: string): { name: string; distinct: boolean; argument: string } | null {
  const [, name, inside] = /^(\w+) ?\((.*)\)$/s.exec(text.trim()) ?? [];
  if (name === undefined || inside === undefined) return null;
  const argument = withoutDistinct(inside.trim());
  return { name: name.toUpperCase(), distinct: argument !== null, argument: argument ?? inside.trim() };
}

/** `status` for `DISTINCT status` and `DISTINCT(status)`, else null. */
export function withoutDistinct(text: string): string | null {
  const [, bracketed, bare] = /^distinct(?: ?\((.*)\)$| (.*))/is.exec(text) ?? [];
  return (bracketed ?? bare)?.trim() ?? null;
}

/** `SUM(total) as spent` in its two parts, or null when there is no alias. */
export function splitAlias(text: string): { expression: string; alias: string } | null {
  const at = text.replace(/ as /gi, ' as ').lastIndexOf(' as ');
  const [expression, alias] = [text.slice(0, at).trim(), text.slice(at + 4).trim()];
  return at > 0 && expression && alias ? { expression, alias } : null;
}
