import { useMutation, useQueryClient } from '@tanstack/react-query';
import { Tag } from 'lucide-react';
import { useState } from 'react';
import { toast } from 'sonner';
import type { Repository } from '@/server/services/git/repository';
import { readError } from '../../kit/api/read-error';
import { useTRPC } from '../../kit/api/trpc';
import { useStatus } from '../../kit/api/use-status';
import { Button } from '../../kit/ui/button';
import { Combobox } from '../../kit/ui/combobox';
import { Dialog } from '../../kit/ui/dialog';
import { countOf } from '../../kit/ui/format';
import { EmptyState, Notice } from '../../kit/ui/states';
import { Commit } from './commit';

interface ReleaseDialogProps {
  repository: Repository;
  /** The branch, or where HEAD is. */
  place: string;
  onClose: () => void;
}

function Uncommitted({ count, files }: Repository['uncommitted']) {
  return (
    <Notice tone="warning">
      <p>There is uncommitted work in {countOf(count, 'file')}. Commit or stash it first.</p>
      <ul className="mt-1 font-mono text-xs">
        {files.map((file) => (
          <li key={file} className="truncate">
            {file}
          </li>
        ))}
        {count > files.length && <li>…</li>}
      </ul>
    </Notice>
  );
}

export function ReleaseDialog({ repository: { tags, uncommitted, branch }, place, onClose }: ReleaseDialogProps) {
  const queryClient = useQueryClient();
  const readOnly = useStatus()?.readOnly;
  const [chosen, setChosen] = useState<string | null>(null);
  const tag = tags.find(({ name }) => name === chosen) ?? tags[0];
  const checkOut = useMutation(
    useTRPC().git.checkOut.mutationOptions({
      onSuccess({ tag: name, left }) {
        toast.success(`Checked out ${name}${left === null ? '' : `. Your work is still on ${left}`}`);
        onClose();
      },
      onSettled: () => void queryClient.invalidateQueries(),
    }),
  );
  const footer = tag && (
    <>
      <Button onClick={onClose}>Cancel</Button>
      <Button
        variant="primary"
        disabled={Boolean(readOnly) || uncommitted.count > 0 || checkOut.isPending}
        onClick={() => checkOut.mutate({ tag: tag.name })}
      >
        Check out {tag.name}
      </Button>
    </>
  );
  return (
    <Dialog title="Check out a release" description={`Now ${branch ? 'on ' : ''}${place}`} {...{ onClose, footer }}>
      {tag ? (
        <div className="space-y-3 overflow-y-auto p-4">
          <div className="flex items-center gap-3">
            <Combobox
              label="Release"
              className="w-64"
              value={tag.name}
              options={tags.map(({ name, at }, index) => ({
                value: name,
                hint: index === 0 ? 'latest' : at.slice(0, 10),
              }))}
              onChange={setChosen}
            />
            <span className="flex items-center gap-3 text-xs text-faint">
              <time dateTime={tag.at}>{tag.at.slice(0, 10)}</time>
              <Commit commit={tag.commit} />
            </span>
          </div>
          <p className="text-muted">
            The project’s files become those of this tag, on no branch. The database is not touched, and nothing is
            fetched.
            {branch && (
              <>
                {' '}
                To come back, run <code className="font-mono text-xs text-ink">git switch {branch}</code>.
              </>
            )}
          </p>
          {readOnly && <Notice tone="warning">{readOnly}</Notice>}
          {uncommitted.count > 0 && <Uncommitted {...uncommitted} />}
          {checkOut.error && <Notice className="whitespace-pre-line">{readError(checkOut.error).message}</Notice>}
        </div>
      ) : (
        <EmptyState icon={<Tag />} title="This repository has no tags">
          Tag a release, or fetch the tags, and it can be checked out from here.
        </EmptyState>
      )}
    </Dialog>
  );
}
