/** No SVG, which is a document rather than a picture. */
const SIGNATURES = { png: /^0x89504E47/i, jpeg: /^0xFFD8FF/i, gif: /^0x47494638/i, webp: /^0x52494646.{8}57454250/i };
const LONGEST_HEX = 10_000_000;

/** A `data:` URL for bytes that hold a picture, else null. */
export function pictureUrl(hex: string): string | null {
  const format = Object.entries(SIGNATURES).find(([, signature]) => signature.test(hex))?.[0];
  if (!format || hex.length > LONGEST_HEX) return null;
  return `data:image/${format},${hex.slice(2).replace(/../g, '%$&')}`;
}
