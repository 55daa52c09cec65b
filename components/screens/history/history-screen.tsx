import clsx from 'clsx';
import { History } from 'lucide-react';
import { OtherDatabase } from '../../flows/review/database-name';
import { StatusBadge, When } from '../../flows/review/entry-facts';
import { OUTCOMES, totalOf } from '../../flows/review/summary';
import { OUTCOME_COLOURS } from '../../flows/review/table-counts';
import { historyUrl, useHistory, type HistoryEntry } from '../../flows/review/use-history';
import { readError } from '../../kit/api/read-error';
import { Link } from '../../kit/navigation/link';
import { Button } from '../../kit/ui/button';
import { formatCount } from '../../kit/ui/format';
import { PageHeader } from '../../kit/ui/page';
import { EmptyState, ErrorState, LoadingState } from '../../kit/ui/states';
import { EntryView } from './entry-view';

const SIGNS = { inserted: '+', updated: '~', deleted: '−' };

/** `id` is the change that is open. Without one, that is the latest. */
export function HistoryScreen({ id }: { id: string | null }) {
  const history = useHistory();
  const entries = history.data?.pages.flatMap((page) => page.entries) ?? [];
  const open = id ?? entries[0]?.id;
  return (
    <>
      <PageHeader title="History">
        <History className="text-faint" />
        <h1 className="font-semibold">History</h1>
      </PageHeader>
      {history.error ? (
        <ErrorState
          title="The history cannot be read"
          action={<Button onClick={() => void history.refetch()}>Try again</Button>}
        >
          {readError(history.error).message}
        </ErrorState>
      ) : history.isPending ? (
        <LoadingState />
      ) : open === undefined ? (
        <EmptyState icon={<History />} title="Nothing has been changed yet">
          Every write, from here or from the command line, is listed with its old values and can be undone.
        </EmptyState>
      ) : (
        <div className="flex min-h-0 flex-1">
          <nav aria-label="Changes" className="w-88 max-w-[40%] shrink-0 space-y-0.5 overflow-y-auto border-r p-1.5">
            {entries.map((entry) => (
              <EntryLink key={entry.id} entry={entry} current={entry.id === open} />
            ))}
            {history.hasNextPage && (
              <Button
                variant="ghost"
                className="w-full"
                disabled={history.isFetchingNextPage}
                onClick={() => void history.fetchNextPage()}
              >
                Show earlier changes
              </Button>
            )}
          </nav>
          <EntryView key={open} id={open} />
        </div>
      )}
    </>
  );
}

function EntryLink({ entry, current }: { entry: HistoryEntry; current: boolean }) {
  return (
    <Link
      href={historyUrl(entry.id)}
      aria-current={current}
      className={clsx('block space-y-0.5 rounded-md px-2.5 py-2', current ? 'bg-hover' : 'hover:bg-subtle')}
    >
      <span className="flex items-center gap-2">
        <span className={clsx('flex-1 truncate font-medium', entry.status === 'undone' && 'text-muted')}>
          {entry.title}
        </span>
        <StatusBadge status={entry.status} />
      </span>
      <span className="flex gap-2 text-xs text-faint tabular-nums">
        <span className="flex-1 truncate">
          <When at={entry.at} />
        </span>
        {OUTCOMES.filter((outcome) => totalOf(entry.tables, outcome) > 0).map((outcome) => (
          <span key={outcome} title={`Rows ${outcome}`} className={`font-mono ${OUTCOME_COLOURS[outcome]}`}>
            {SIGNS[outcome]}
            {formatCount(totalOf(entry.tables, outcome))}
          </span>
        ))}
      </span>
      <OtherDatabase identity={entry.database} />
    </Link>
  );
}
