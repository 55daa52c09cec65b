import { useQuery } from '@tanstack/react-query';
import { Undo2 } from 'lucide-react';
import { ChangeDetails } from '../../flows/review/change-details';
import { Differences } from '../../flows/review/differences';
import { StatusBadge, When } from '../../flows/review/entry-facts';
import { useReviewChange } from '../../flows/review/use-changes';
import { historyUrl, useDifferences } from '../../flows/review/use-history';
import { readError } from '../../kit/api/read-error';
import { useTRPC } from '../../kit/api/trpc';
import { useStatus } from '../../kit/api/use-status';
import { Link } from '../../kit/navigation/link';
import { browseUrl } from '../../kit/navigation/urls';
import { Button } from '../../kit/ui/button';
import { ErrorState, LoadingState, Notice } from '../../kit/ui/states';
import { TraceLink } from '../../kit/ui/trace-link';
import { Commit } from '../../widgets/git/commit';

export function EntryView({ id }: { id: string }) {
  const review = useReviewChange();
  const readOnly = useStatus()?.readOnly;
  const { data: entry, error } = useQuery(useTRPC().changes.entry.queryOptions({ id }));
  if (error) return <ErrorState title="This change cannot be read">{readError(error).message}</ErrorState>;
  if (!entry) return <LoadingState />;
  const refusal = entry.cannotUndo ?? readOnly;
  return (
    <section aria-label="Change" className="min-w-0 flex-1 space-y-3 overflow-y-auto p-4">
      <div className="flex items-start gap-4">
        <div className="min-w-0 flex-1 space-y-0.5">
          <div className="flex items-center gap-2">
            <h2 className="truncate font-semibold">{entry.title}</h2>
            <StatusBadge status={entry.status} />
          </div>
          <p className="flex flex-wrap gap-x-3 text-xs text-faint [&>a]:text-accent [&>a]:hover:underline">
            <When at={entry.at} />
            <span className="truncate">{entry.database}</span>
            <Commit commit={entry.commit} />
            {entry.model !== null && <Link href={browseUrl({ model: entry.model })}>Open {entry.model}</Link>}
            {entry.undoes !== null && <Link href={historyUrl(entry.undoes)}>The change that it undid</Link>}
          </p>
        </div>
        <TraceLink id={entry.trace} className="self-center" />
        <Button disabled={Boolean(refusal)} onClick={() => review({ kind: 'undo', id })}>
          <Undo2 />
          Undo
        </Button>
      </div>
      {refusal && entry.status !== 'undone' && <Notice tone="warning">{refusal}</Notice>}
      <ChangeDetails change={entry} said={entry.status === 'undone' ? null : refusal}>
        <JournalledValues id={id} />
      </ChangeDetails>
    </section>
  );
}

function JournalledValues({ id }: { id: string }) {
  const { data, error, hasNextPage, isFetching, fetchNextPage } = useDifferences(id);
  if (error) return <Notice>{readError(error).message}</Notice>;
  if (!data) return <LoadingState />;
  const differences = data.pages.flatMap((page) => page.differences);
  if (differences.length === 0) return <p className="text-muted">The journal holds no values for this change.</p>;
  return (
    <>
      <Differences whole differences={differences} />
      {hasNextPage && (
        <Button disabled={isFetching} onClick={() => void fetchNextPage()}>
          Show more rows
        </Button>
      )}
    </>
  );
}
