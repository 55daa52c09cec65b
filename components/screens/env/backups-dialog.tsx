import { useQuery } from '@tanstack/react-query';
import { History } from 'lucide-react';
import { readError } from '../../kit/api/read-error';
import { useTRPC } from '../../kit/api/trpc';
import { Button } from '../../kit/ui/button';
import { Dialog } from '../../kit/ui/dialog';
import { EmptyState, ErrorState, LoadingState } from '../../kit/ui/states';
import { KeyChanges } from './key-changes';

const moment = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'medium' });

interface BackupsDialogProps {
  file: string;
  onPick: (backup: number) => void;
  onClose: () => void;
}

export function BackupsDialog({ file, onPick, onClose }: BackupsDialogProps) {
  const trpc = useTRPC();
  const { data, error } = useQuery(trpc.env.backups.queryOptions({ file }, { gcTime: 0 }));
  return (
    <Dialog wide title={`Backups of ${file}`} description="The last 50, for 30 days" onClose={onClose}>
      {error ? (
        <ErrorState title="The backups cannot be read">{readError(error).message}</ErrorState>
      ) : !data ? (
        <LoadingState />
      ) : data.length === 0 ? (
        <EmptyState icon={<History />} title="No backups yet">
          Each save keeps the file as it was before.
        </EmptyState>
      ) : (
        <ul className="divide-y divide-line-soft overflow-y-auto">
          {data.map(({ id, madeAt, changes }) => (
            <li key={id} className="flex h-10 items-center gap-2 pr-2 pl-4">
              <span className="w-44 shrink-0 tabular-nums">{moment.format(madeAt)}</span>
              <span className="text-xs whitespace-nowrap text-faint">
                before {changes.length === 0 && 'a change to comments or layout'}
              </span>
              <KeyChanges changes={changes} />
              <Button size="sm" onClick={() => onPick(id)}>
                Restore…
              </Button>
            </li>
          ))}
        </ul>
      )}
    </Dialog>
  );
}
