import clsx from 'clsx';
import { X } from 'lucide-react';
import { Dialog as Radix } from 'radix-ui';
import { useState, type ReactNode } from 'react';
import { useHoldDatabase } from '../api/shown-database';
import { Button } from './button';

interface DialogProps {
  title: string;
  description?: ReactNode;
  onClose: () => void;
  /** Buttons along the bottom. */
  footer?: ReactNode;
  /** Leaves out the visible heading. */
  bare?: boolean;
  wide?: boolean;
  children: ReactNode;
}

/** Left alone, the focus would go to Close, and the first Enter would end the dialog. */
function focusFirstField(event: Event) {
  if (!(event.target instanceof HTMLElement)) return;
  event.preventDefault();
  const field = event.target.querySelector<HTMLElement>(':is(input, select, textarea, [role=combobox]):enabled');
  event.target.focus();
  field?.focus();
}

/** A modal that is open for as long as it is rendered. */
export function Dialog({ title, description, onClose, footer, bare, wide, children }: DialogProps) {
  useHoldDatabase();
  const [opener] = useState(() => document.activeElement);
  return (
    <Radix.Root open onOpenChange={onClose}>
      <Radix.Portal>
        <Radix.Overlay className="fixed inset-0 z-40 animate-appear bg-scrim" />
        <Radix.Content
          aria-describedby={undefined}
          onOpenAutoFocus={focusFirstField}
          onCloseAutoFocus={() => opener instanceof HTMLElement && opener.focus({ preventScroll: true })}
          className={clsx(
            'floating fixed inset-x-4 top-[12vh] mx-auto flex max-h-[76vh] flex-col overflow-hidden rounded-xl outline-none',
            wide ? 'max-w-3xl' : 'max-w-xl',
          )}
        >
          <div className={bare ? 'sr-only' : 'flex h-11 shrink-0 items-center gap-2.5 border-b pr-2 pl-4'}>
            <Radix.Title className="truncate font-semibold">{title}</Radix.Title>
            <div className="flex-1 truncate text-xs text-faint">{description}</div>
            {!bare && (
              <Button variant="ghost" square aria-label="Close" onClick={onClose}>
                <X />
              </Button>
            )}
          </div>
          {children}
          {footer && <div className="flex shrink-0 items-center justify-end gap-2 border-t px-4 py-2.5">{footer}</div>}
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}
