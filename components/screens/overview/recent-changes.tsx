import { History, Undo2 } from 'lucide-react';
import { OtherDatabase } from '../../flows/review/database-name';
import { StatusBadge, When } from '../../flows/review/entry-facts';
import { summaryOf } from '../../flows/review/summary';
import { useReviewChange } from '../../flows/review/use-changes';
import { historyUrl, useHistory } from '../../flows/review/use-history';
import { readError } from '../../kit/api/read-error';
import { useStatus } from '../../kit/api/use-status';
import { Link } from '../../kit/navigation/link';
import { Button, buttonClass } from '../../kit/ui/button';
import { Section } from '../../kit/ui/page';
import { EmptyState, ErrorState, LoadingState } from '../../kit/ui/states';

const SHOWN = 5;

export function RecentChanges() {
  const { data, error } = useHistory();
  const review = useReviewChange();
  const writable = useStatus()?.readOnly === null;
  const entries = data?.pages[0]?.entries.slice(0, SHOWN);
  const all = (
    <Link href="/history" className={`ml-auto ${buttonClass({ variant: 'ghost', size: 'sm' })}`}>
      Show all
    </Link>
  );
  return (
    <Section title="Recent changes" aside={entries?.length ? all : null} className="flex min-w-0 flex-col">
      <div className="flex flex-1 flex-col rounded-lg border">
        {error ? (
          <ErrorState title="The history cannot be read">{readError(error).message}</ErrorState>
        ) : !entries ? (
          <LoadingState />
        ) : entries.length === 0 ? (
          <EmptyState icon={<History />} title="No changes yet">
            Every write is previewed first, listed here, and can be undone.
          </EmptyState>
        ) : (
          <ul className="divide-y divide-line-soft">
            {entries.map(({ id, title, tables, at, status, cannotUndo, database }) => (
              <li key={id} className="relative flex items-center gap-2 px-3 py-2 hover:bg-subtle">
                <div className="min-w-0 flex-1">
                  <Link href={historyUrl(id)} className="block truncate font-medium after:absolute after:inset-0">
                    {title}
                  </Link>
                  <p className="truncate text-xs text-muted">{summaryOf(tables)}</p>
                  <p className="text-2xs text-faint">
                    <When at={at} />
                  </p>
                  <OtherDatabase identity={database} />
                </div>
                {status !== 'applied' && <StatusBadge status={status} />}
                {writable && cannotUndo === null && (
                  <Button
                    variant="ghost"
                    size="sm"
                    className="relative"
                    aria-label={`Take back: ${title}`}
                    title="Undo"
                    square
                    onClick={() => review({ kind: 'undo', id })}
                  >
                    <Undo2 />
                  </Button>
                )}
              </li>
            ))}
          </ul>
        )}
      </div>
    </Section>
  );
}
