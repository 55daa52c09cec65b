import type { KeyboardEvent } from 'react';

/** The character that a key press types, other than a space. AltGr counts as Ctrl and Alt on Windows. */
export function typedBy({ key, metaKey, ctrlKey, altKey }: KeyboardEvent): string | undefined {
  return /^\S$/u.test(key) && !metaKey && (!ctrlKey || altKey) ? key : undefined;
}
