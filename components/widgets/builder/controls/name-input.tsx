import { useState, type ComponentProps } from 'react';
import { Input } from '../../../kit/ui/input';

type NameInputProps = Omit<ComponentProps<'input'>, 'value' | 'onChange'> & {
  label: string;
  value: string;
  onChange: (name: string) => void;
};

/** For a name that other parts of the query refer to. It changes on Enter or on leaving, never letter by letter. */
export function NameInput({ label, value, onChange, ...props }: NameInputProps) {
  const [typed, setTyped] = useState<string | null>(null);
  const commit = () => {
    if (typed !== null && typed.trim() !== value) onChange(typed.trim());
    setTyped(null);
  };
  return (
    <Input
      mono
      aria-label={label}
      value={typed ?? value}
      onChange={({ target }) => setTyped(target.value)}
      onBlur={commit}
      onKeyDown={({ key }) => {
        if (key === 'Enter') commit();
        if (key === 'Escape') setTyped(null);
      }}
      {...props}
    />
  );
}
