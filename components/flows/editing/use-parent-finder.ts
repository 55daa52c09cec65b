import type { Link } from '@/db/base/values/grid-types';
import type { Value } from '@/db/base/values/types';
import { byAttribute } from '@/db/model/types/attributes';
import type { Model } from '@/db/model/types/types';
import { useTRPCClient } from '../../kit/api/trpc';
import { useCatalog } from '../../kit/api/use-catalog';
import { labelOf } from '../../widgets/values/row-label';
import { parentOf } from './parent';

/** Gives the function that looks up the row that a value of a foreign key would point at. Null for another column. */
export function useParentFinder(model: Model) {
  const client = useTRPCClient();
  const { byName } = useCatalog();
  return async (column: string, value: Value): Promise<Link | null> => {
    const target = parentOf(model, column);
    const parent = target && byName.get(target.model);
    if (!target || !parent || value === null) return null;
    const key = { [target.column]: value };
    const conditions = JSON.stringify({ ...byAttribute(parent, key), __trashed: 'with' });
    const { columns, rows } = await client.rows.page.query({ model: parent.name, conditions, size: 1 });
    const [row] = rows;
    const found = row ? { route: row.route, label: labelOf(parent, columns, row) } : ({ missing: true } as const);
    return { model: parent.name, key, label: null, ...found };
  };
}
