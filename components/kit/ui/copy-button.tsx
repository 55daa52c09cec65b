import { Check, Copy, X } from 'lucide-react';
import { useEffect, useState } from 'react';
import { Button, type ButtonProps } from './button';
import { IconButton } from './icon-button';

type CopyButtonProps = ButtonProps & {
  text: string | (() => string | Promise<string>);
  label?: string;
};

/** Copies `text`. It is an icon unless it has children. */
export function CopyButton({ text, label = 'Copy', children, ...props }: CopyButtonProps) {
  const [outcome, setOutcome] = useState<'Copied' | 'Could not copy' | null>(null);
  useEffect(() => {
    if (!outcome) return;
    const timer = setTimeout(() => setOutcome(null), 1500);
    return () => clearTimeout(timer);
  }, [outcome]);

  async function copy() {
    try {
      await navigator.clipboard.writeText(typeof text === 'string' ? text : await text());
      setOutcome('Copied');
    } catch {
      setOutcome('Could not copy');
    }
  }

  const icon =
    outcome === null ? (
      <Copy />
    ) : outcome === 'Copied' ? (
      <Check className="text-success" />
    ) : (
      <X className="text-danger" />
    );
  return (
    <>
      {children ? (
        <Button onClick={() => void copy()} {...props}>
          {icon}
          {children}
        </Button>
      ) : (
        <IconButton label={label} onClick={() => void copy()} {...props}>
          {icon}
        </IconButton>
      )}
      <span aria-live="polite" className="sr-only">
        {outcome}
      </span>
    </>
  );
}
