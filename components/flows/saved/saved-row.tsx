import { Pencil, Trash2 } from 'lucide-react';
import { useState, type SyntheticEvent } from 'react';
import { useStatus } from '../../kit/api/use-status';
import { Badge } from '../../kit/ui/badge';
import { Button } from '../../kit/ui/button';
import { IconButton } from '../../kit/ui/icon-button';
import { Input } from '../../kit/ui/input';
import { KINDS } from './kinds';
import type { SavedItem } from './use-saving';

interface SavedRowProps extends SavedItem {
  /** What it holds, in words. */
  content: string;
  onApply: () => void;
  /** Gets the new name, or nothing when it is to be deleted. */
  onChange: (to?: string) => void;
}

export function SavedRow({ kind, name, content, onApply, onChange }: SavedRowProps) {
  const readOnly = Boolean(useStatus()?.readOnly);
  const [step, setStep] = useState<'rename' | 'delete' | null>(null);
  const [newName, setNewName] = useState(name);
  const { noun, icon: Icon } = KINDS[kind];
  const title = `the ${noun} ${name}`;

  function confirm(event: SyntheticEvent) {
    event.preventDefault();
    if (step === 'delete') onChange();
    else if (newName.trim() !== name) onChange(newName.trim());
    setStep(null);
  }

  if (step) {
    return (
      <li>
        <form onSubmit={confirm} className="flex h-8 items-center gap-2 pr-1 pl-2">
          <Icon className="text-faint" />
          {step === 'rename' ? (
            <Input
              autoFocus
              aria-label="New name"
              value={newName}
              onChange={(event) => setNewName(event.target.value)}
              className="flex-1"
            />
          ) : (
            <span className="flex-1 truncate">
              Delete the {noun} <span className="font-medium">{name}</span>?
            </span>
          )}
          <Button size="sm" autoFocus={step === 'delete'} onClick={() => setStep(null)}>
            Cancel
          </Button>
          <Button size="sm" type="submit" variant={step === 'delete' ? 'danger' : 'primary'}>
            {step === 'delete' ? 'Delete' : 'Rename'}
          </Button>
        </form>
      </li>
    );
  }
  return (
    <li className="flex h-8 items-center gap-0.5 rounded-md pr-1 hover:bg-hover">
      <button
        type="button"
        aria-label={`Use ${title}`}
        onClick={onApply}
        className="flex h-full min-w-0 flex-1 items-center gap-2 rounded-md px-2 text-left"
      >
        <Icon className="text-faint" />
        <span className="max-w-56 shrink-0 truncate font-medium">{name}</span>
        <span title={content} className="flex-1 truncate text-xs text-muted">
          {content}
        </span>
        <Badge>{noun}</Badge>
      </button>
      <IconButton size="sm" label={`Rename ${title}`} disabled={readOnly} onClick={() => setStep('rename')}>
        <Pencil />
      </IconButton>
      <IconButton size="sm" label={`Delete ${title}`} disabled={readOnly} onClick={() => setStep('delete')}>
        <Trash2 />
      </IconButton>
    </li>
  );
}
