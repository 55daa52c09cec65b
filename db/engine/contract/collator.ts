/** Gives for each text a stand-in, the same for just those texts that the column takes as equal. */
export type Collator = (texts: string[]) => string[] | Promise<string[]>;

export function withoutTrailing(text: string, ending: string): string {
  let end = text.length;
  while (end >= ending.length && text.endsWith(ending, end)) end -= ending.length;
  return text.slice(0, end);
}
