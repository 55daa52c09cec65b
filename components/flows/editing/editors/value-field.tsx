import { useQuery } from '@tanstack/react-query';
import clsx from 'clsx';
import { useEffect, useRef, useState } from 'react';
import type { GridValue } from '@/db/base/values/grid-types';
import type { Value } from '@/db/base/values/types';
import type { Column, Model } from '@/db/model/types/types';
import type { Input } from '@/db/write/batch/types';
import { Badge } from '../../../kit/ui/badge';
import { isWhole } from '../../../widgets/values/grid-value';
import { Placeholder, ValueText } from '../../../widgets/values/value-text';
import { parentOf } from '../parent';
import { isDefault } from '../state/overlay';
import { useParentFinder } from '../use-parent-finder';
import { ParentPicker } from './parent-picker';
import { typedBy } from './typed-key';
import { ValueEditor } from './value-editor';

interface ValueFieldProps {
  label: string;
  model: Model;
  column: Column;
  value: Input | undefined;
  /** What the row holds, and the way to fetch it whole. */
  present?: { value: GridValue; load: (() => Promise<Value>) | null };
  /** Stands while there is no value. */
  placeholder: string;
  onChange: (input: Input) => void;
  className?: string;
}

/** Names the row that a foreign key's value points at. */
function ParentLabel({ model, column, value }: { model: Model; column: string; value: Value }) {
  const findParent = useParentFinder(model);
  const { data } = useQuery({
    queryKey: [['rows', 'parent'], model.name, column, value],
    queryFn: () => findParent(column, value),
  });
  if (data?.missing) return <Badge tone="warning">missing</Badge>;
  return data?.label && <span className="truncate font-sans text-sm text-muted">{data.label}</span>;
}

/** A field of a form, with the same editor as a cell. */
export function ValueField({
  label,
  model,
  column,
  value,
  present,
  placeholder,
  onChange,
  className,
}: ValueFieldProps) {
  const button = useRef<HTMLButtonElement>(null);
  const [editing, setEditing] = useState<{ typed?: string; rect: DOMRect } | null>(null);
  const held = present && (isWhole(present.value) ? present.value : (present.load ?? undefined));
  const shown = value === undefined ? present?.value : isDefault(value) ? undefined : value;
  useEffect(() => ParentPicker.preload(), []);
  return (
    <>
      <button
        ref={button}
        type="button"
        aria-label={label}
        onClick={({ currentTarget }) => setEditing({ rect: currentTarget.getBoundingClientRect() })}
        onKeyDown={(event) => {
          const typed = typedBy(event);
          if (typed === undefined) return;
          event.preventDefault();
          setEditing({ typed, rect: event.currentTarget.getBoundingClientRect() });
        }}
        className={clsx(
          'field flex cursor-text items-center gap-2 overflow-hidden font-mono text-xs',
          present && value !== undefined && 'bg-warning-soft',
          className,
        )}
      >
        {value === undefined && present ? (
          <ValueText value={present.value} />
        ) : value === undefined ? (
          <span className="truncate font-sans text-faint">{placeholder}</span>
        ) : isDefault(value) ? (
          <Placeholder>default</Placeholder>
        ) : (
          <ValueText value={column.secret && value !== null ? { masked: true } : value} />
        )}
        {shown != null && isWhole(shown) && !column.secret && parentOf(model, column.name) && (
          <ParentLabel model={model} column={column.name} value={shown} />
        )}
      </button>
      {editing && (
        <ValueEditor
          {...{ model, column }}
          typed={editing.typed}
          rect={() => editing.rect}
          value={value === undefined ? held : isDefault(value) ? undefined : value}
          onDone={(input) => {
            setEditing(null);
            if (input !== undefined) onChange(input);
          }}
          onLeave={() => button.current?.focus()}
        />
      )}
    </>
  );
}
