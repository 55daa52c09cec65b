import { Database, LayoutGrid, RefreshCw } from 'lucide-react';
import { useRef, useState } from 'react';
import type { Model } from '@/db/model/types/types';
import { readError } from '../../kit/api/read-error';
import { useCatalog } from '../../kit/api/use-catalog';
import { useRefresh } from '../../kit/api/use-refresh';
import { useScrollMemory } from '../../kit/navigation/scroll-memory';
import { Button } from '../../kit/ui/button';
import { formatCount } from '../../kit/ui/format';
import { PageHeader, Section } from '../../kit/ui/page';
import { EmptyState, ErrorState, LoadingState } from '../../kit/ui/states';
import { DatabaseSummary } from './database-summary';
import { HealthCards } from './health-cards';
import { ModelTable } from './model-table';
import { RecentChanges } from './recent-changes';

const LARGEST = 10;

export function Overview() {
  const { models, isPending, error } = useCatalog();
  const refresh = useRefresh();
  return (
    <>
      <PageHeader title="Overview">
        <LayoutGrid className="text-faint" />
        <h1 className="flex-1 font-semibold">Overview</h1>
        <Button variant="ghost" disabled={refresh.isPending} onClick={() => refresh.mutate()}>
          <RefreshCw />
          Reload the schema
        </Button>
      </PageHeader>
      {isPending ? (
        <LoadingState label="Reading the schema" />
      ) : error ? (
        <ErrorState title="The schema cannot be read">{readError(error).message}</ErrorState>
      ) : models.length === 0 ? (
        <EmptyState icon={<Database />} title="This database has no tables">
          Run your migrations, then reload the schema.
        </EmptyState>
      ) : (
        <Contents models={models.filter((model) => !model.partitionOf)} />
      )}
    </>
  );
}

function Contents({ models }: { models: Model[] }) {
  const scroller = useRef<HTMLDivElement>(null);
  useScrollMemory(scroller, '/');
  const [showsAll, setShowsAll] = useState(false);
  const bySize = models.toSorted((a, b) => (b.estimate ?? -1) - (a.estimate ?? -1) || (b.size ?? 0) - (a.size ?? 0));
  const toggle = models.length > LARGEST && (
    <Button variant="ghost" size="sm" className="ml-auto" onClick={() => setShowsAll(!showsAll)}>
      {showsAll ? 'Show fewer' : `Show all ${formatCount(models.length)}`}
    </Button>
  );
  return (
    <div ref={scroller} className="relative flex-1 overflow-y-auto">
      <div className="@container mx-auto flex max-w-6xl flex-col gap-6 p-6">
        <DatabaseSummary models={models} />
        <HealthCards />
        <div className="grid gap-x-3 gap-y-6 @3xl:grid-cols-3">
          <Section title="Largest models" aside={toggle} className="min-w-0 @3xl:col-span-2">
            <ModelTable models={showsAll ? bySize : bySize.slice(0, LARGEST)} />
          </Section>
          <RecentChanges />
        </div>
      </div>
    </div>
  );
}
