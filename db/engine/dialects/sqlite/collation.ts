import type { Column, Model } from '../../../model/types/types';
import { withoutTrailing, type Collator } from '../../contract/collator';
import type { Session } from '../../contract/session';

/** SQLite has just these two besides the exact one, and NOCASE knows only ASCII. */
export function sqliteCollator(_session: Session, _model: Model, { collation = '' }: Column): Collator | null {
  if (/^rtrim$/i.test(collation)) return (texts) => texts.map((text) => withoutTrailing(text, ' '));
  if (!/^nocase$/i.test(collation)) return null;
  return (texts) => texts.map((text) => text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase()));
}
