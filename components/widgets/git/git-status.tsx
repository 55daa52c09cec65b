import { useQuery } from '@tanstack/react-query';
import { GitBranch, Tag } from 'lucide-react';
import { useState } from 'react';
import { useTRPC } from '../../kit/api/trpc';
import { Badge } from '../../kit/ui/badge';
import { deferred } from '../../kit/ui/deferred';
import { countOf } from '../../kit/ui/format';
import { shortCommit } from './commit';

const ReleaseDialog = deferred(async () => (await import('./release-dialog')).ReleaseDialog);

/** The branch, the latest tag and uncommitted work. Nothing, for a project that is not in git. */
export function GitStatus() {
  const [open, setOpen] = useState(false);
  const { data: repository, refetch } = useQuery(
    useTRPC().git.status.queryOptions(undefined, { staleTime: 0, refetchOnWindowFocus: true, refetchInterval: 30_000 }),
  );
  if (!repository) return null;
  const { branch, commit, tags, uncommitted } = repository;
  const place = branch ?? `at ${tags.find((tag) => tag.commit === commit)?.name ?? shortCommit(commit ?? '')}`;
  return (
    <>
      <button
        type="button"
        title="Check out a release"
        onClick={() => {
          void refetch();
          setOpen(true);
        }}
        className="flex h-7 min-w-0 items-center gap-1.5 rounded-md px-2 text-xs whitespace-nowrap text-muted hover:bg-hover"
      >
        <GitBranch role="img" aria-label="Git" className="text-faint" />
        <span className="max-w-40 truncate font-medium text-ink">{place}</span>
        {tags[0] && (
          <>
            <Tag role="img" aria-label="latest tag" className="ml-1 size-3 text-faint" />
            <span className="max-w-28 truncate font-mono">{tags[0].name}</span>
          </>
        )}
        {uncommitted.count > 0 && (
          <Badge tone="warning" title={`${countOf(uncommitted.count, 'file')} with uncommitted work`}>
            Uncommitted
          </Badge>
        )}
      </button>
      {open && <ReleaseDialog repository={repository} place={place} onClose={() => setOpen(false)} />}
    </>
  );
}
