import clsx from 'clsx';
import { Wrench } from 'lucide-react';
import { useRef } from 'react';
import { readError } from '../../kit/api/read-error';
import { Link } from '../../kit/navigation/link';
import { useScrollMemory } from '../../kit/navigation/scroll-memory';
import { Badge } from '../../kit/ui/badge';
import { Button } from '../../kit/ui/button';
import { formatCompact } from '../../kit/ui/format';
import { PageHeader } from '../../kit/ui/page';
import { ErrorState, LoadingState } from '../../kit/ui/states';
import { JobProgress } from '../../widgets/jobs/job-progress';
import { BackfillPane } from './backfill-pane';
import { CachesPane } from './caches-pane';
import { DuplicatesPane } from './duplicates-pane';
import { findingsOf } from './findings';
import { CHORES, maintenanceUrl, type Chore, type MaintenanceView } from './maintenance-url';
import { OrphansPane } from './orphans-pane';
import { TrashPane } from './trash-pane';
import { useHealth, type ChoreProps, type Health } from './use-health';

export function MaintenanceScreen({ view }: { view: MaintenanceView }) {
  const { health, error, ...controls } = useHealth({ days: view.days });
  const job = health?.jobs[0];
  return (
    <>
      <PageHeader title="Maintenance">
        <Wrench className="text-faint" />
        <h1 className="font-semibold">Maintenance</h1>
        <ChoreLinks current={view.chore} health={health} />
        {job && (
          <JobProgress
            label="Checking"
            progress={job.progress}
            cancelling={controls.cancelling}
            onCancel={controls.cancel}
            className="ml-auto w-96 min-w-0 animate-late"
          />
        )}
      </PageHeader>
      {error ? (
        <ErrorState
          title="The chores cannot be listed"
          action={<Button onClick={() => void controls.reread()}>Try again</Button>}
        >
          {readError(error).message}
        </ErrorState>
      ) : health ? (
        <Pane key={view.chore} {...{ view, health, controls }} />
      ) : (
        <LoadingState />
      )}
    </>
  );
}

function Pane({ view, ...props }: ChoreProps & { view: MaintenanceView }) {
  const scroller = useRef<HTMLDivElement>(null);
  useScrollMemory(scroller, maintenanceUrl({ chore: view.chore }));
  return (
    <div ref={scroller} className="relative flex-1 overflow-y-auto">
      <div className="mx-auto flex max-w-6xl flex-col gap-5 p-6">
        {view.chore === 'caches' && <CachesPane open={view.cache} {...props} />}
        {view.chore === 'trash' && <TrashPane days={view.days} {...props} />}
        {view.chore === 'orphans' && <OrphansPane {...props} />}
        {view.chore === 'backfill' && <BackfillPane {...props} />}
        {view.chore === 'duplicates' && <DuplicatesPane model={view.model} columns={view.columns} />}
      </div>
    </div>
  );
}

function ChoreLinks({ current, health }: { current: Chore; health: Health | undefined }) {
  const found = health && findingsOf(health);
  return (
    <nav aria-label="Chores" className="ml-3 flex gap-0.5">
      {(Object.keys(CHORES) as Chore[]).map((chore) => (
        <Link
          key={chore}
          href={maintenanceUrl({ chore })}
          aria-current={chore === current ? 'page' : undefined}
          className={clsx(
            'flex h-7 items-center gap-1.5 rounded-md px-2.5 font-medium',
            chore === current ? 'bg-hover' : 'text-muted hover:text-ink',
          )}
        >
          {CHORES[chore].label}
          {found && found[chore] > 0 && <Badge tone="warning">{formatCompact(found[chore])}</Badge>}
        </Link>
      ))}
    </nav>
  );
}
