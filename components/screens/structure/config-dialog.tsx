import type { ReactNode } from 'react';
import { readError } from '../../kit/api/read-error';
import { Button } from '../../kit/ui/button';
import { Dialog } from '../../kit/ui/dialog';
import { Notice } from '../../kit/ui/states';
import { useConfigure } from './use-model-page';

interface ConfigDialogProps {
  title: string;
  place: { model: string; setting: string; entry?: string };
  /** Undefined while the form is not complete. */
  value: unknown;
  /** Whether rowsmith.json has a value there. */
  removable: boolean;
  onClose: () => void;
  children: ReactNode;
}

/** A form for one place in rowsmith.json. It stays open, with the reason, when the value is refused. */
export function ConfigDialog({ title, place, value, removable, onClose, children }: ConfigDialogProps) {
  const configure = useConfigure();
  const write = (next: unknown) => configure.mutate({ ...place, value: next }, { onSuccess: onClose });
  const ready = value !== undefined && !configure.isPending;
  const footer = (
    <>
      {removable && (
        <Button variant="danger" disabled={configure.isPending} onClick={() => write(undefined)}>
          Remove
        </Button>
      )}
      <span className="flex-1 text-xs text-faint">This writes rowsmith.json, and no row.</span>
      <Button onClick={onClose}>Cancel</Button>
      <Button type="submit" form="setting" variant="primary" disabled={!ready}>
        Save
      </Button>
    </>
  );
  return (
    <Dialog description={place.model} {...{ title, onClose, footer }}>
      <form
        id="setting"
        className="space-y-3 overflow-y-auto p-4"
        onSubmit={(event) => {
          event.preventDefault();
          if (ready) write(value);
        }}
      >
        {children}
        {configure.error && <Notice>{readError(configure.error).message}</Notice>}
      </form>
    </Dialog>
  );
}
