import { Fragment, useState } from 'react';
import { shownType } from '@/db/base/values/casts';
import type { RecordView } from '@/db/base/values/grid-types';
import { attributeOf } from '@/db/model/types/attributes';
import type { Column, Model } from '@/db/model/types/types';
import type { Input } from '@/db/write/batch/types';
import { ValueField } from '../../flows/editing/editors/value-field';
import { formColumns, isAutomatic, isRequired } from '../../flows/editing/state/views';
import { useValueLoader } from '../../flows/editing/use-value-loader';
import { ReviewButtons } from '../../flows/review/review-buttons';
import { useReviewChange } from '../../flows/review/use-changes';
import { Dialog } from '../../kit/ui/dialog';
import { TypeIcon } from '../../kit/ui/type-icon';
import { isWhole } from '../../widgets/values/grid-value';

function placeholderOf(model: Model, column: Column): string {
  if (isRequired(model, column)) return 'Required';
  return isAutomatic(model, column) ? 'Automatic' : column.default === null ? 'Optional' : 'Default';
}

interface RecordFormProps {
  model: Model;
  /** Absent for a new one. */
  record?: RecordView;
  onClose: () => void;
}

/** The model's create or edit view. It stays open under the review, so that Back loses nothing. */
export function RecordForm({ model, record: latest, onClose }: RecordFormProps) {
  const review = useReviewChange();
  const loader = useValueLoader(model.name);
  const [record] = useState(latest);
  const [given, setGiven] = useState<ReadonlyMap<string, Input>>(new Map());
  const columns = formColumns(model, record ? 'edit' : 'create');
  const ready = record
    ? given.size > 0
    : columns.every((column) => given.has(column.name) || !isRequired(model, column));

  function present(name: string) {
    const index = record?.columns.findIndex(({ column }) => column === name) ?? -1;
    const column = record?.columns[index];
    return record && column && { value: record.row.values[index] ?? null, load: loader(record.row, column) };
  }

  function submit() {
    const [values, key] = [Object.fromEntries(given), record?.row.key];
    const seen = [...given.keys()].flatMap((name) => {
      const value = present(name)?.value;
      return value !== undefined && isWhole(value) ? [[name, value] as const] : [];
    });
    const edits = key
      ? { updates: [{ key, set: values, loaded: Object.fromEntries(seen) }] }
      : { inserts: [{ values }] };
    review({ kind: 'edit', model: model.name, ...edits }, { onApplied: onClose });
  }

  return (
    <Dialog
      title={record ? 'Edit record' : 'New record'}
      description={record?.label ?? model.name}
      onClose={onClose}
      footer={<ReviewButtons ready={ready} onReview={submit} onClose={onClose} />}
    >
      <div className="grid grid-cols-[fit-content(40%)_minmax(0,1fr)] items-center gap-x-4 gap-y-2 overflow-y-auto p-4">
        {columns.map((column) => {
          const [name, shown] = [attributeOf(model, column.name), shownType(column)];
          return (
            <Fragment key={column.name}>
              <span title={shown.type} className="flex min-w-0 items-center gap-2 text-muted">
                <TypeIcon kind={shown.kind} flag={shown.flag} className="size-3" />
                <span className="truncate">{name}</span>
              </span>
              <ValueField
                {...{ model, column }}
                label={name}
                value={given.get(column.name)}
                present={present(column.name)}
                placeholder={placeholderOf(model, column)}
                onChange={(input) => setGiven(new Map(given).set(column.name, input))}
              />
            </Fragment>
          );
        })}
      </div>
    </Dialog>
  );
}
