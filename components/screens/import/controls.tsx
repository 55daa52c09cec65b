import type { ComponentProps, ReactNode } from 'react';
import { Input } from '../../kit/ui/input';

/** A control with its name in front. The control carries its own accessible name. */
export function Setting({ name, children }: { name: string; children: ReactNode }) {
  return (
    <div className="flex items-center gap-2">
      <span aria-hidden className="text-xs whitespace-nowrap text-faint">
        {name}
      </span>
      {children}
    </div>
  );
}

type LateInputProps = Omit<ComponentProps<typeof Input>, 'value'> & {
  value: string;
  onCommit: (value: string) => void;
};

/** Tells its value on Enter and on leaving, since each new one compares the whole file again. */
export function LateInput({ value, onCommit, ...props }: LateInputProps) {
  return (
    <Input
      key={value}
      mono
      defaultValue={value}
      onBlur={({ target }) => target.value !== value && onCommit(target.value)}
      onKeyDown={({ key, currentTarget }) => key === 'Enter' && currentTarget.blur()}
      {...props}
    />
  );
}
