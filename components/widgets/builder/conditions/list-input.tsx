import clsx from 'clsx';
import { ChevronDown } from 'lucide-react';
import { useState } from 'react';
import { useCatalog } from '../../../kit/api/use-catalog';
import { Button } from '../../../kit/ui/button';
import { Chip } from '../../../kit/ui/chips';
import { Picker } from '../controls/picker';
import { ForeignKeyPicker } from '../foreign-key-picker';
import type { Json } from '../state/document';
import { splitList, textOf, withItems } from '../state/typed-values';
import { readerOf, type Typed } from './value-input';

interface ListInputProps {
  label: string;
  field: Typed | null;
  /** Undefined until it has an item. */
  value: Json[] | undefined;
  onChange: (value: Json[] | undefined) => void;
}

const FOLDED = 8;
const UNFOLDED = 500;

/** Values typed one by one, pasted as a column or a comma list, or ticked. */
export function ListInput({ label, field, value, onChange }: ListInputProps) {
  const { byName } = useCatalog();
  const [text, setText] = useState('');
  const [most, setMost] = useState(FOLDED);
  const items = value ?? [];
  const texts = items.map(textOf);
  const set = (next: Json[]) => onChange(next.length > 0 ? next : undefined);
  const toggle = (item: Json) =>
    set(texts.includes(textOf(item)) ? items.filter((held) => textOf(held) !== textOf(item)) : [...items, item]);
  const add = (typed: string) => {
    setText('');
    const added = splitList(typed).map((item) => readerOf(field)(item) ?? item);
    if (added.length > 0) set(withItems(items, added));
  };

  const members = field?.type.values;
  const parent = field?.parent && byName.get(field.parent.model);
  const trigger = (
    <Button variant="ghost" size="sm" square aria-label={`Pick ${label}`} className="-mr-0.5 h-[22px]!">
      <ChevronDown />
    </Button>
  );
  return (
    <div
      className={clsx(
        'field flex h-auto! min-h-7 w-40 flex-1 items-start p-0.5! has-[input:focus]:border-accent',
        !value && 'border-dashed',
      )}
    >
      <div className="flex max-h-40 min-w-0 flex-1 flex-wrap gap-0.5 overflow-y-auto">
        {items.slice(0, most).map((item, index) => (
          <Chip
            key={index}
            name={item === '' ? 'empty text' : textOf(item)}
            onRemove={() => set(items.toSpliced(index, 1))}
          />
        ))}
        {items.length > FOLDED && (
          <button
            type="button"
            onClick={() => setMost(most === FOLDED ? UNFOLDED : FOLDED)}
            className="rounded px-1.5 text-xs text-accent"
          >
            {items.length > most ? `${(items.length - most).toLocaleString('en')} more` : 'Fewer'}
          </button>
        )}
        <input
          data-entry
          aria-label={label}
          autoComplete="off"
          spellCheck={false}
          placeholder={items.length > 0 ? '' : value ? 'empty list' : 'Type or paste a list'}
          value={text}
          onChange={({ target }) => setText(target.value)}
          onBlur={() => add(text)}
          onPaste={(event) => {
            const pasted = event.clipboardData.getData('text');
            if (text !== '' || !/[,\t\r\n]/.test(pasted)) return;
            event.preventDefault();
            add(pasted);
          }}
          onKeyDown={(event) => {
            if (event.key === 'Backspace' && text === '' && items.length > 0) set(items.slice(0, -1));
            if (event.nativeEvent.isComposing || (event.key !== 'Enter' && (event.key !== ',' || /^["']/.test(text))))
              return;
            event.preventDefault();
            add(text);
          }}
          className="h-[22px] w-8 min-w-0 flex-1 px-1.5 font-mono text-xs outline-none"
        />
      </div>
      {members && (
        <Picker
          multiple
          label="Values"
          trigger={trigger}
          choices={() =>
            members.map((member) => ({
              label: member || 'empty text',
              checked: texts.includes(member),
              onPick: () => toggle(member),
            }))
          }
        />
      )}
      {!members && parent && field.parent && (
        <ForeignKeyPicker model={parent} column={field.parent.column} value={texts} onPick={toggle} trigger={trigger} />
      )}
    </div>
  );
}
