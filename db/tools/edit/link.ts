import { RowsmithError } from '../../base/errors/errors';
import type { RowKey } from '../../base/values/grid-types';
import type { Cell } from '../../base/values/types';
import { requireUnconstrained } from '../../model/catalog/hops';
import { realColumn, requireRelation } from '../../model/types/lookup';
import type { Model } from '../../model/types/types';
import { matchKey } from '../../read/query/matching';
import { columnNames, picker, type Row } from '../../write/batch/batch';
import { rowName } from '../../write/batch/presentation';
import { stampCell } from '../../write/behaviours/timestamps';
import { deleteRows } from '../../write/behaviours/trash';
import { trashColumn } from '../../write/behaviours/trash-family';
import { Updates } from '../../write/behaviours/updates';
import type { PlannerDraft } from '../../write/draft/boundary';
import type { ChangeDefinition } from '../../write/draft/definition';
import { readValues, type Values } from '../../write/draft/inputs';
import { refuseUnusableTrash } from '../../write/draft/unusable-trash';
import { existingRows } from './keys';

/** A change to the rows that one row is linked with through a pivot. */
export interface Links {
  model: string;
  key: RowKey;
  relation: string;
  /** `sync` attaches the targets and detaches all others. */
  mode: 'attach' | 'detach' | 'sync';
  targets: { key: RowKey; pivot?: Values }[];
  /** What attaching does to the pivot columns of a link that is there already. Default: update. */
  existing?: 'update' | 'ignore';
}

const VERBS = { attach: 'Attach', detach: 'Detach', sync: 'Sync' };

/** Each of `links` is the rows that link the same two sides. `key` is those sides, so it finds them only together. */
async function detachKeyless(draft: PlannerDraft, pivot: Model, links: Row[][], key: string[]): Promise<void> {
  if (!pivot.softDelete) {
    await refuseUnusableTrash(draft, pivot, links.flat());
    await draft.delete(pivot, links.flat(), { key });
    return;
  }
  const { column, stampOf } = trashColumn(pivot);
  const live = links.filter((twins) => twins.some((row) => stampOf(row) === null));
  if (live.some((twins) => twins.length > 1)) {
    const message = `"${pivot.name}" has no key and holds this link more than once, so it cannot be moved to the trash.`;
    throw new RowsmithError('READ_ONLY', message);
  }
  const stamp = await stampCell(draft, column, draft.context.now);
  const changes = live.flat().map((row): [Row, Cell[]] => [row, [stamp]]);
  await draft.update(pivot, [column.name], changes, { key, trashes: true });
}

export function linkChange({
  model: name,
  key,
  relation: relationName,
  mode,
  targets,
  existing = 'update',
}: Links): ChangeDefinition {
  return {
    title: `${VERBS[mode]} ${relationName} of ${name}`,
    model: null,
    async plan(draft) {
      const model = draft.writable(name);
      const { kind, hops } = requireUnconstrained(requireRelation(model, relationName));
      const [near, far] = hops;
      if ((kind !== 'belongsToMany' && kind !== 'belongsToOne') || !far)
        throw new RowsmithError('INVALID_QUERY', `"${relationName}" is not a many-to-many relation.`);
      const [pivot, target] = [draft.catalog.model(near.model), draft.writable(far.model)];
      const nearSide = near.morph ? [...near.to, near.morph.column] : near.to;
      const linking = [...nearSide, ...far.from];
      // Many pivots have no key, and their two sides find a row just as well.
      const pivotKey = pivot.key.length > 0 ? pivot.key : linking;

      const [owner] = await existingRows(draft, model, [key]);
      const rows = await existingRows(
        draft,
        target,
        targets.map((item) => item.key),
      );
      if (!owner) return;
      const ownSide = [...picker(columnNames(model), near.from)(owner), ...(near.morph ? [near.morph.type] : [])];
      const types = far.from.map((column) => ({ type: realColumn(pivot, column) }));
      const [farSide, farSideOfLink] = [picker(columnNames(target), far.to), picker(columnNames(pivot), far.from)];
      const links = new Map<string, Row[]>();
      for await (const batch of draft.read.matching(pivot, nearSide, [ownSide])) {
        for (const link of batch) {
          const id = matchKey(farSideOfLink(link), types);
          links.set(id, [...(links.get(id) ?? []), link]);
        }
      }

      const named = new Set<string>();
      const updates = new Updates(draft, pivot, pivotKey);
      for (const [index, { key: targetKey, pivot: values = {} }] of targets.entries()) {
        const row = rows[index];
        const id = row && matchKey(farSide(row), types);
        if (!row || id === undefined || named.has(id)) continue;
        named.add(id);
        const found = links.get(id);
        if (mode === 'detach') {
          if (!found) draft.leaveAlone('unchanged', 1);
          continue;
        }
        const { columns, cells, cellsFor } = await readValues(draft, pivot, values, {
          row: rowName(targetKey),
          path: ['targets', index, 'pivot'],
        });
        const side = columns.find((column) => linking.includes(column));
        if (side)
          throw new RowsmithError('INVALID_VALUE', `"${side}" is the link itself, and cannot be given a value.`);
        if (!found) {
          await draft.insert(pivot, [...linking, ...columns], [[...ownSide, ...farSide(row), ...cells]], {
            key: pivotKey,
          });
          continue;
        }
        // Attaching brings a link back from the trash, whatever becomes of its other columns.
        for (const link of found) {
          const set = new Map<string, Cell>(pivot.softDelete ? [[pivot.softDelete, null]] : []);
          if (existing === 'update') cellsFor(link).forEach((cell, at) => set.set(columns[at] ?? '', cell));
          await updates.add([...set.keys()], [[link, [...set.values()]]]);
        }
      }

      await updates.finish();

      const doomed =
        mode === 'attach'
          ? []
          : [...links].flatMap(([id, found]) => (named.has(id) === (mode === 'detach') ? [found] : []));
      if (pivot.key.length > 0) await deleteRows(draft, pivot, [doomed.flat()]);
      else await detachKeyless(draft, pivot, doomed, pivotKey);
    },
  };
}
