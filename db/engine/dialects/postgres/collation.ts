import { bind, EMPTY, raw, sql } from '../../../base/sql/fragment';
import { tableName } from '../../../model/types/lookup';
import type { Column, Model } from '../../../model/types/types';
import type { Collator } from '../../contract/collator';
import { inline } from '../../contract/render';
import type { Session } from '../../contract/session';

/** For citext and non-deterministic collations. They show no weights, but equal texts must have equal hashes. */
export async function postgresCollator(session: Session, model: Model, column: Column): Promise<Collator | null> {
  const { rows } = await session.run(sql`SELECT attcollation::regcollation::text
FROM pg_attribute JOIN pg_collation ON pg_collation.oid = attcollation
WHERE attrelid = ${bind(inline(tableName(model), session.dialect))}::regclass
  AND attname = ${bind(column.name)} AND NOT collisdeterministic`);
  const collation = rows[0]?.[0];
  const folds = /(?:^|\.)citext$/.test(column.type);
  if (!folds && collation === undefined) return null;
  const text = sql`${folds ? sql`lower(given)` : sql`given`}${folds ? EMPTY : sql` COLLATE ${raw(String(collation))}`}`;
  return async (texts) => {
    const hashes = await session.run(sql`SELECT hashtextextended(${text}, 1) || ' ' || hashtextextended(${text}, 2)
FROM json_array_elements_text(${bind(JSON.stringify(texts))}::json) AS given`);
    return hashes.rows.map(([hash]) => String(hash));
  };
}
