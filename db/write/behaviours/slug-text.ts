import slugify from 'slugify';

/** No slug is longer, whatever its column holds. */
export const LONGEST_SLUG = 255;

const fold = (text: string) => slugify(text, { lower: true, strict: true });

/** Lower-case ASCII words joined by hyphens. Empty for a text that has no letters which can be spelled so. */
export function toSlug(text: string): string {
  const words = text
    .slice(0, 20 * LONGEST_SLUG)
    .normalize('NFKC')
    .replace(/[\p{Pd}_/\\]/gu, ' ')
    // The library drops an accented letter that it does not know, where it would keep the bare one.
    .replace(/[^ -~]/gu, (letter) => (fold(letter) ? letter : letter.normalize('NFKD').replace(/\p{M}/gu, '')));
  return fold(words);
}

/** `base`, then `base-1`, `base-2` and so on, shortened to `length`. Null once the number alone is too long. */
export function numbered(base: string, number: number, length: number): string | null {
  const suffix = number === 0 ? '' : `-${number}`;
  return suffix.length < length ? base.slice(0, length - suffix.length).replace(/-$/, '') + suffix : null;
}
