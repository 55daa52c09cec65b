import type { Path } from '@/db/base/errors/errors';

/** Where each row stands in the document. A row may stand in several places. */
export type Places = { id: string; path: Path }[];

/** The row that an error's place belongs to: the innermost one that holds it. */
export function rowAt(places: Places, path: Path): string | undefined {
  let best: Places[number] | undefined;
  for (const place of places) {
    const holds = place.path.length > 0 && place.path.every((step, index) => String(step) === String(path[index]));
    if (holds && place.path.length > (best?.path.length ?? 0)) best = place;
  }
  return best?.id;
}
