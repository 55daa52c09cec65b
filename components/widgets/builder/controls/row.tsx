import clsx from 'clsx';
import { CircleAlert, Ellipsis, X } from 'lucide-react';
import { createContext, use, type ReactNode } from 'react';
import { Button } from '../../../kit/ui/button';
import { IconButton } from '../../../kit/ui/icon-button';
import { Menu } from '../../../kit/ui/menu';

/** The row that the server's error belongs to. */
export const RowError = createContext<{ id: string; message: string } | null>(null);

/** Focuses the control where a row is filled in, and tells whether it has one. */
export function focusRow(id: string): boolean {
  const inRow = (selector: string) => document.querySelector<HTMLElement>(`[data-row="${id}"] ${selector}`);
  const entry = inRow('[data-entry]') ?? inRow('[data-add]');
  entry?.focus();
  return entry !== null;
}

/** Before a row goes, the focus moves to the button that adds such rows. */
function focusAdderBeside(control: HTMLElement) {
  const holderOf = (element: Element | null) => element?.parentElement?.closest('[data-row], [data-rows]');
  const holder = holderOf(control.closest('[data-row]'));
  [...(holder?.querySelectorAll<HTMLElement>('[data-add]') ?? [])].find((adder) => holderOf(adder) === holder)?.focus();
}

export function Reason({ children }: { children: ReactNode }) {
  return (
    <p role="alert" className="flex gap-1.5 py-0.5 text-xs text-danger">
      <CircleAlert className="mt-px" />
      <span className="min-w-0 break-words">{children}</span>
    </p>
  );
}

interface BuilderRowProps {
  id: string;
  /** Names the row and its remove button. */
  label: string;
  onRemove: () => void;
  /** The items of its menu. */
  items?: ReactNode;
  /** What the row holds, under its controls. */
  body?: ReactNode;
  className?: string;
  children: ReactNode;
}

/** A line of controls with its menu, its remove button and the reason that it is refused. */
export function BuilderRow({ id, label, onRemove, items, body, className, children }: BuilderRowProps) {
  const error = use(RowError);
  return (
    <div
      role="group"
      aria-label={label}
      data-row={id}
      className={clsx('flex min-w-0 flex-1 flex-col gap-1', className)}
    >
      <div className="group/row flex items-start gap-1">
        <div
          className={clsx(
            'flex min-h-7 min-w-0 flex-1 flex-wrap items-center gap-1',
            error?.id === id && '[&_.field]:border-danger',
          )}
        >
          {children}
        </div>
        <div className="flex pt-0.5 opacity-45 transition-opacity group-focus-within/row:opacity-100 group-hover/row:opacity-100">
          {items && (
            <Menu
              align="end"
              trigger={
                <Button variant="ghost" size="sm" square aria-label={`Actions for ${label}`}>
                  <Ellipsis />
                </Button>
              }
            >
              {items}
            </Menu>
          )}
          <IconButton
            size="sm"
            label={`Remove ${label}`}
            onClick={({ currentTarget }) => {
              focusAdderBeside(currentTarget);
              onRemove();
            }}
          >
            <X />
          </IconButton>
        </div>
      </div>
      {error?.id === id && <Reason>{error.message}</Reason>}
      {body}
    </div>
  );
}

/** A row of the builder's outermost column, with a word in the margin. */
export function Line({ word, children }: { word: ReactNode; children: ReactNode }) {
  return (
    <div className="flex items-start gap-1.5">
      <div className="flex h-7 w-14 shrink-0 items-center text-xs font-medium whitespace-nowrap text-faint">{word}</div>
      {children}
    </div>
  );
}

/** The look of a row that holds other rows. */
export const BOX = 'rounded-lg border bg-hover/40 p-1';
