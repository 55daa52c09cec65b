import { readError } from '../../kit/api/read-error';
import { Button } from '../../kit/ui/button';
import { countOf } from '../../kit/ui/format';
import { Spinner } from '../../kit/ui/spinner';
import type { useCount } from './use-count';

export function RowCount({ count, error, counting, countExactly, cancel }: ReturnType<typeof useCount>) {
  return (
    <div className="flex min-w-0 items-center gap-1.5 text-xs whitespace-nowrap text-muted">
      <span role="status" aria-label="Row count" className="tabular-nums">
        {count &&
          (count.count === null
            ? 'Many rows'
            : count.exact
              ? countOf(count.count, 'row')
              : `~${countOf(count.count, 'row')} (estimate)`)}
      </span>
      {counting && <Spinner label="Counting" />}
      {(count ? !count.exact : error) && (
        <Button variant="ghost" size="sm" onClick={counting ? cancel : countExactly} className="text-accent!">
          {counting ? 'Cancel' : 'Count exactly'}
        </Button>
      )}
      {error && !counting && (
        <span role="alert" className="truncate text-danger">
          {readError(error).message}
        </span>
      )}
    </div>
  );
}
