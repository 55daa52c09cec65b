import { distance } from 'fastest-levenshtein';

/** ` Did you mean "title"?`, to end a message about an unknown name. Empty when there are no names. */
export function suggest(name: string, names: Iterable<string>): string {
  const wanted = name.slice(0, 100).toLowerCase();
  let best: { name: string; distance: number } | undefined;
  for (const candidate of names) {
    const apart = distance(wanted, candidate.toLowerCase());
    if (!best || apart < best.distance) best = { name: candidate, distance: apart };
  }
  if (!best) return '';
  const close = best.distance <= Math.max(2, wanted.length / 2);
  return close ? ` Did you mean "${best.name}"?` : ` The nearest is "${best.name}".`;
}
