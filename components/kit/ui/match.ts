/** How well a name answers a search: 0 not at all, up to 1 for the name itself. Every word must occur in it. */
export function matchScore(name: string, search: string): number {
  const text = name.toLowerCase();
  const wanted = search.trim().toLowerCase();
  if (wanted === '' || text === wanted) return 1;
  if (text.startsWith(wanted)) return 0.75;
  return wanted.split(/\s+/).every((word) => text.includes(word)) ? 0.5 : 0;
}

/** The items that answer a search, best first and otherwise in their own order. */
export function bestMatches<T>(items: readonly T[], search: string, nameOf: (item: T) => string): T[] {
  return items
    .map((item) => ({ item, score: matchScore(nameOf(item), search) }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score)
    .map(({ item }) => item);
}
