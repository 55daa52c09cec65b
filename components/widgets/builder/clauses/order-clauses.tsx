import { ArrowDown, ArrowUp, Shuffle } from 'lucide-react';
import { attributeOf } from '@/db/model/types/attributes';
import { AddButton } from '../../../kit/ui/buttons';
import { Chip, Chips } from '../../../kit/ui/chips';
import { sourceChoices, type Action } from '../conditions/choices';
import { ListInput } from '../conditions/list-input';
import { Picker } from '../controls/picker';
import { own, type Json } from '../state/document';
import { fieldNamed } from '../state/fields';
import { readSort, writeSort, type SortKey } from '../state/selection';
import type { ClauseProps } from './clause';

export function SortClause({ form, outline, edit, fresh }: ClauseProps) {
  const sort = readSort(own(form.document, '__orderBy'));
  const keys = Array.isArray(sort) ? sort : [];
  const set = (__orderBy: Json | undefined) => edit({ keys: { __orderBy } });
  const change = (next: SortKey[]) => set(writeSort(next));
  const add: Action = (name) => {
    const checked = keys.some((key) => key.name === name);
    return {
      checked,
      onPick: () => change(checked ? keys.filter((key) => key.name !== name) : [...keys, { name, direction: 'asc' }]),
    };
  };
  const random = {
    label: 'Random order',
    section: 'More',
    icon: <Shuffle />,
    checked: sort === 'random',
    onPick: () => set('random'),
  };
  return (
    <>
      {sort === 'random' && <Chip name="random" onRemove={() => set(undefined)} />}
      <Chips items={keys} nameOf={(key) => key.name} onChange={change}>
        {({ name, direction }, index) => (
          <button
            type="button"
            aria-label={`${name}, ${direction}ending`}
            onClick={() => change(keys.with(index, { name, direction: direction === 'asc' ? 'desc' : 'asc' }))}
            className="flex h-full min-w-0 items-center gap-1 rounded"
          >
            <span className="truncate">{name}</span>
            <span className="flex items-center text-accent">
              {direction === 'asc' ? <ArrowUp className="size-3!" /> : <ArrowDown className="size-3!" />}
              {direction}
            </span>
          </button>
        )}
      </Chips>
      <Picker
        label="Sort keys"
        defaultOpen={fresh}
        choices={() => [...sourceChoices(outline.results, add), random]}
        trigger={<AddButton aria-label="Add sort key" />}
      />
    </>
  );
}

export function KeyOrderClause({ model, form, outline, edit }: ClauseProps) {
  const keys = own(form.document, '__inOrder');
  const field = {
    ...fieldNamed(outline.rows, attributeOf(model, model.key[0] ?? '')),
    parent: { model: model.name, column: model.key[0] ?? '' },
  };
  return (
    <ListInput
      label="Keys in order"
      field={field}
      value={Array.isArray(keys) ? keys : undefined}
      onChange={(__inOrder) => edit({ keys: { __inOrder } })}
    />
  );
}
