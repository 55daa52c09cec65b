import { useQuery } from '@tanstack/react-query';
import { DatabaseZap } from 'lucide-react';
import { useReview } from '../flows/review/use-review';
import { useTRPC, useTRPCClient } from '../kit/api/trpc';
import { useRefresh } from '../kit/api/use-refresh';
import { Badge } from '../kit/ui/badge';
import { Button } from '../kit/ui/button';
import { countOf, formatCount } from '../kit/ui/format';

/** Shows while the database is not as `rowsmith.json` declares it. */
export function SyncButton() {
  const { definitions } = useTRPCClient();
  const review = useReview();
  const refresh = useRefresh();
  const { data } = useQuery(
    // The file is edited in another window.
    useTRPC().definitions.status.queryOptions(undefined, { staleTime: 0, refetchOnWindowFocus: true }),
  );
  if (!data || data.missing + data.differences === 0) return null;
  // A sync that fails may have created something first.
  const reread = () => refresh.mutate();
  return (
    <Button
      variant="ghost"
      title="Compare the database with the columns that rowsmith.json declares"
      onClick={() => review({ plan: () => definitions.sync.mutate(), onApplied: reread, onFailed: reread })}
    >
      <DatabaseZap />
      Sync definitions
      {data.missing > 0 ? (
        <Badge tone="accent">{formatCount(data.missing)} new</Badge>
      ) : (
        <Badge>{countOf(data.differences, 'difference')}</Badge>
      )}
    </Button>
  );
}
