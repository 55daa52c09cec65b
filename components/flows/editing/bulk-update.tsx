import { X } from 'lucide-react';
import { useState } from 'react';
import { shownType } from '@/db/base/values/casts';
import { attributeOf } from '@/db/model/types/attributes';
import type { Model } from '@/db/model/types/types';
import type { Input, Inputs } from '@/db/write/batch/types';
import { AddButton } from '../../kit/ui/buttons';
import { Combobox } from '../../kit/ui/combobox';
import { Dialog } from '../../kit/ui/dialog';
import { IconButton } from '../../kit/ui/icon-button';
import { TypeIcon } from '../../kit/ui/type-icon';
import { ReviewButtons } from '../review/review-buttons';
import { ValueField } from './editors/value-field';
import { isOffered } from './state/views';

interface BulkUpdateProps {
  model: Model;
  title: string;
  onReview: (set: Inputs) => void;
  onClose: () => void;
}

/** Asks which columns to set, and to what. It stays open under the review, so that Back loses nothing. */
export function BulkUpdate({ model, title, onReview, onClose }: BulkUpdateProps) {
  const [values, setValues] = useState<ReadonlyMap<string, Input | undefined>>(new Map());
  const put = (name: string, input?: Input) => setValues(new Map(values).set(name, input));
  const writable = model.columns
    .filter(({ name, generated }) => generated === undefined && isOffered(model, name, 'edit'))
    .map(shownType);
  const given = [...values].flatMap(([name, input]) => (input === undefined ? [] : [[name, input] as const]));
  const complete = given.length > 0 && given.length === values.size;
  return (
    <Dialog
      title={title}
      description={model.name}
      onClose={onClose}
      footer={<ReviewButtons ready={complete} onReview={() => onReview(Object.fromEntries(given))} onClose={onClose} />}
    >
      <div className="space-y-2 overflow-y-auto p-4">
        {values.size === 0 && <p className="text-muted">Choose the columns to set. The others are left alone.</p>}
        {[...values.keys()]
          .flatMap((name) => writable.find((column) => column.name === name) ?? [])
          .map((column) => (
            <div key={column.name} className="flex items-center gap-2">
              <TypeIcon kind={column.kind} flag={column.flag} className="size-3" />
              <span className="w-36 truncate">{attributeOf(model, column.name)}</span>
              <ValueField
                {...{ model, column }}
                label={`New ${attributeOf(model, column.name)}`}
                value={values.get(column.name)}
                placeholder="Enter a value…"
                onChange={(input) => put(column.name, input)}
                className="flex-1"
              />
              <IconButton
                label={`Leave ${attributeOf(model, column.name)} alone`}
                onClick={() => setValues(new Map([...values].filter(([name]) => name !== column.name)))}
              >
                <X />
              </IconButton>
            </div>
          ))}
        <Combobox
          label="Column to set"
          value={null}
          options={writable
            .filter(({ name }) => !values.has(name))
            .map(({ name, kind, flag, type }) => ({
              value: name,
              label: attributeOf(model, name),
              hint: type,
              icon: <TypeIcon {...{ kind, flag }} />,
            }))}
          onChange={(name) => put(name)}
          trigger={<AddButton>Set a column</AddButton>}
        />
      </div>
    </Dialog>
  );
}
