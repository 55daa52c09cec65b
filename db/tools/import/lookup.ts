import { RowsmithError } from '../../base/errors/errors';
import { toValue } from '../../base/values/convert';
import { quoted } from '../../base/values/input';
import { realColumn } from '../../model/types/lookup';
import type { Column, Model } from '../../model/types/types';
import type { PlannerDraft } from '../../write/draft/boundary';
import { fitInputs } from '../../write/draft/inputs';
import { Matcher } from '../../write/draft/matcher';
import { isBlank } from './files/table';
import type { Transform } from './steps';

/** The model that a column points at by itself, and the column there. */
export function parentOf(model: Model, column: string): { model: string; references: string } | undefined {
  const hop = model.relations
    .filter(({ kind }) => kind === 'belongsTo')
    .map(({ hops }) => hops[0])
    .find(({ from }) => from.length === 1 && from[0] === column);
  return hop && { model: hop.model, references: hop.to[0] ?? '' };
}

/** Swaps each field for `wanted` of the one row of `parent` that has it in `by`. A live row beats a trashed one. */
export function lookUp(draft: PlannerDraft, parent: Model, by: Column, wanted: string): Transform {
  const read = [wanted, ...(parent.softDelete === null ? [] : [parent.softDelete])];
  const matcher = new Matcher(draft, parent, [by.name], { read, visibleOnly: true });
  const type = realColumn(parent, wanted);
  return async (fields) => {
    const given = fields.map((field) => (isBlank(field) || field instanceof RowsmithError ? null : field));
    const cells = await fitInputs(draft, { ...by, nullable: true, length: undefined }, given);
    const found = await matcher.find(
      cells.map((cell) => (cell === null || cell instanceof RowsmithError ? null : [cell])),
    );
    return fields.map((field, index) => {
      if (given[index] === null) return typeof field === 'string' ? null : field;
      const all = found.rows[index] ?? [];
      const live = all.filter((row) => parent.softDelete === null || row[1] === null);
      const rows = live.length > 0 ? live : all;
      if (rows.length === 1) return toValue(rows[0]?.[0] ?? null, type);
      const subject =
        rows.length === 0 ? `No row of "${parent.name}" has` : `${rows.length} rows of "${parent.name}" have`;
      return new RowsmithError('INVALID_VALUE', `${subject} ${by.name} ${quoted(field)}.`);
    });
  };
}
