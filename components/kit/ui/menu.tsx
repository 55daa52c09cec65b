import clsx from 'clsx';
import { DropdownMenu as Radix } from 'radix-ui';
import type { ComponentProps, ReactElement, ReactNode } from 'react';

function Content(props: ComponentProps<typeof Radix.Content>) {
  return (
    <Radix.Portal>
      <Radix.Content
        align="start"
        sideOffset={4}
        collisionPadding={8}
        loop
        className="floating max-w-sm min-w-44 p-1"
        {...props}
      />
    </Radix.Portal>
  );
}

export function Menu({
  trigger,
  align = 'start',
  children,
}: {
  trigger: ReactElement;
  align?: 'start' | 'end';
  children: ReactNode;
}) {
  return (
    <Radix.Root modal={false}>
      <Radix.Trigger asChild>{trigger}</Radix.Trigger>
      <Content align={align}>{children}</Content>
    </Radix.Root>
  );
}

interface PointMenuProps {
  label: string;
  x: number;
  y: number;
  onClose: () => void;
  /** Puts the focus back, since no button opened the menu. */
  onRestoreFocus: () => void;
  children: ReactNode;
}

/** A menu that is open at a point of the window, as after a right click. */
export function PointMenu({ label, x, y, onClose, onRestoreFocus, children }: PointMenuProps) {
  return (
    <Radix.Root open modal={false} onOpenChange={onClose}>
      <Radix.Trigger
        aria-hidden
        tabIndex={-1}
        aria-label={label}
        className="fixed size-0"
        style={{ left: x, top: y }}
      />
      <Content
        onCloseAutoFocus={(event) => {
          event.preventDefault();
          if (document.activeElement === document.body) onRestoreFocus();
        }}
      >
        {children}
      </Content>
    </Radix.Root>
  );
}

type MenuItemProps = ComponentProps<typeof Radix.Item> & { icon?: ReactNode; hint?: ReactNode; danger?: boolean };

export function MenuItem({ icon, hint, danger, children, ...props }: MenuItemProps) {
  return (
    <Radix.Item className={clsx('option', danger && 'text-danger')} {...props}>
      {icon && <span className={clsx(!danger && 'text-faint')}>{icon}</span>}
      <span className="flex-1 truncate">{children}</span>
      {hint && (
        <span aria-hidden className="pl-4 text-xs text-faint">
          {hint}
        </span>
      )}
    </Radix.Item>
  );
}

export function MenuSeparator() {
  return <Radix.Separator className="-mx-1 my-1 h-px bg-line" />;
}
