import { RowsmithError } from '../../errors/errors';
import { fromWkt } from './read-wkt';
import { splitWkt } from './shapes';

/** The bytes that MySQL holds for well-known text, or null if the text is not meant as that. `shown` names it in an error. */
export function geometryBytes(text: string, shown: string): Uint8Array | null {
  const parts = splitWkt(text);
  try {
    return parts && fromWkt(parts.wkt, parts.srid ?? 0);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    throw new RowsmithError('INVALID_VALUE', `${shown} is not a geometry: ${error.message}.`);
  }
}
