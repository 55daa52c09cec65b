import { Undo2 } from 'lucide-react';
import { useEffect } from 'react';
import type { KeyChange } from '@/server/features/env/difference';
import { Button } from '../../kit/ui/button';
import { ButtonKeys } from '../../kit/ui/kbd';
import { KeyChanges } from './key-changes';

interface UnsavedBarProps {
  changes: KeyChange[];
  onUndo: () => void;
  onDiscard: () => void;
  onReview: () => void;
}

export function UnsavedBar({ changes, onUndo, onDiscard, onReview }: UnsavedBarProps) {
  useEffect(() => {
    const review = (event: KeyboardEvent) => {
      if (event.key !== 's' || !(event.metaKey || event.ctrlKey)) return;
      event.preventDefault();
      onReview();
    };
    window.addEventListener('keydown', review);
    return () => window.removeEventListener('keydown', review);
  }, [onReview]);
  return (
    <section
      aria-label="Unsaved changes"
      className="flex h-11 shrink-0 items-center gap-2 border-t bg-subtle pr-2 pl-4"
    >
      <span className="size-1.5 shrink-0 rounded-full bg-warning" />
      <span className="font-medium whitespace-nowrap">Not saved yet</span>
      <KeyChanges changes={changes} />
      <Button variant="ghost" onClick={onUndo}>
        <Undo2 />
        Undo
      </Button>
      <Button variant="ghost" onClick={onDiscard}>
        Discard
      </Button>
      <Button variant="primary" onClick={onReview}>
        Review and save
        <ButtonKeys>Mod+S</ButtonKeys>
      </Button>
    </section>
  );
}
