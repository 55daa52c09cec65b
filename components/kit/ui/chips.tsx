import { X } from 'lucide-react';
import { useState, type ComponentProps, type ReactNode } from 'react';

type ChipProps = ComponentProps<'span'> & { name: string; onRemove: () => void };

export function Chip({ name, onRemove, children, ...props }: ChipProps) {
  return (
    <span
      className="inline-flex h-[22px] max-w-full min-w-0 items-center rounded bg-pressed pl-1.5 font-mono text-xs"
      {...props}
    >
      {children ?? <span className="truncate">{name}</span>}
      <button
        type="button"
        aria-label={`Remove ${name}`}
        onClick={onRemove}
        className="grid h-full w-5 shrink-0 place-items-center rounded text-faint hover:text-ink"
      >
        <X className="size-3!" />
      </button>
    </span>
  );
}

interface ChipsProps<T> {
  items: T[];
  nameOf: (item: T) => string;
  onChange: (items: T[]) => void;
  children?: (item: T, index: number) => ReactNode;
}

/** Chips whose order matters. They move by dragging, or with Alt and an arrow key. */
export function Chips<T>({ items, nameOf, onChange, children }: ChipsProps<T>) {
  const [dragged, setDragged] = useState<number | null>(null);
  const names = items.map(nameOf);
  const move = (from: number, to: number) => {
    if (to >= 0 && to < items.length)
      onChange(items.toSpliced(from, 1).toSpliced(to, 0, ...items.slice(from, from + 1)));
  };
  return items.map((item, index) => {
    const name = nameOf(item);
    return (
      <Chip
        key={names.indexOf(name) === index ? name : `${name} ${index}`}
        name={name}
        onRemove={() => onChange(items.toSpliced(index, 1))}
        title={items.length > 1 ? 'Drag, or press Alt and an arrow, to reorder' : undefined}
        draggable={items.length > 1}
        onDragStart={() => setDragged(index)}
        onDragEnd={() => setDragged(null)}
        onDragOver={(event) => {
          if (dragged !== null) event.preventDefault();
        }}
        onDrop={() => move(dragged ?? index, index)}
        onKeyDown={(event) => {
          if (
            !event.altKey ||
            (event.key !== 'ArrowLeft' && event.key !== 'ArrowRight') ||
            event.target instanceof HTMLInputElement
          )
            return;
          event.preventDefault();
          move(index, index + (event.key === 'ArrowLeft' ? -1 : 1));
        }}
      >
        {children?.(item, index)}
      </Chip>
    );
  });
}
