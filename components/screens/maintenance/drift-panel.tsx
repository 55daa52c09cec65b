import { CircleCheck, ListFilter, ScanSearch } from 'lucide-react';
import { useEffect, useRef, useState } from 'react';
import type { CacheCheck } from '@/db/tools/caches/check';
import { useTRPCClient } from '../../kit/api/trpc';
import { useCatalog } from '../../kit/api/use-catalog';
import { Button } from '../../kit/ui/button';
import { deferred } from '../../kit/ui/deferred';
import { countOf } from '../../kit/ui/format';
import { Section } from '../../kit/ui/page';
import { EmptyState, LoadingState, Notice } from '../../kit/ui/states';
import { TraceLink } from '../../kit/ui/trace-link';
import { conditionsOf } from '../../widgets/builder/condition-dialog';
import { sourceOf } from '../../widgets/builder/state/fields';
import { newGroup, type Group } from '../../widgets/builder/state/tree';
import { JobProgress } from '../../widgets/jobs/job-progress';
import { useJob } from '../../widgets/jobs/use-job';
import { Panel } from './chore-layout';
import { DriftTable } from './drift-table';
import { useChores } from './use-chores';
import { isBusy, type CacheItem, type HealthControls } from './use-health';

const ConditionEditor = deferred(() =>
  import('../../widgets/builder/condition-editor').then((module) => module.ConditionEditor),
);

interface DriftPanelProps {
  cache: CacheItem;
  controls: HealthControls;
  /** The user picked this cache, so it is brought into view. */
  asked: boolean;
}

export function DriftPanel({ cache, controls, asked }: DriftPanelProps) {
  const { chores } = useTRPCClient();
  const model = useCatalog().byName.get(cache.model);
  const { rebuild, writing } = useChores(controls);
  const job = useJob();
  const [group, setGroup] = useState<Group | null>(null);
  const [limited, setLimited] = useState<{ question: string; result?: CacheCheck; error?: string } | null>(null);
  const section = useRef<HTMLElement>(null);
  useEffect(() => {
    if (asked) section.current?.scrollIntoView({ block: 'nearest' });
  }, [asked]);

  const conditions = group ? conditionsOf(group) : '{}';
  const whole = conditions === '{}';
  const question = JSON.stringify([conditions, cache.relation, cache.sum, cache.where, cache.withTrashed]);
  const { result, error } = whole
    ? cache.check
    : limited?.question === question
      ? limited
      : { result: null, error: null };
  const busy = whole ? isBusy(cache.check) : job.running !== null;

  async function check() {
    if (conditions === null) return;
    if (whole) {
      controls.check([cache.check]);
      return;
    }
    const outcome = await job.run<CacheCheck>(() => chores.checkSome.mutate({ name: cache.name, conditions }));
    if (outcome.status === 'done') setLimited({ question, result: outcome.result });
    if (outcome.status === 'failed') setLimited({ question, error: outcome.error.message });
  }

  const aside = (
    <>
      <span className="flex-1 truncate text-xs text-faint">
        {result && `${countOf(result.checked, 'row')} checked`}
      </span>
      {!whole && <TraceLink of={result} />}
      <Button variant="ghost" aria-pressed={group !== null} onClick={() => setGroup(group ? null : newGroup())}>
        <ListFilter />
        Limit to some rows
      </Button>
      <Button disabled={busy || conditions === null} onClick={() => void check()}>
        Check
      </Button>
      <Button
        {...writing}
        disabled={writing.disabled || conditions === null}
        onClick={() => rebuild([cache], conditions ?? undefined, whole ? undefined : () => void check())}
      >
        Rebuild
      </Button>
    </>
  );
  return (
    <Section ref={section} title={`Drift in ${cache.name}`} aside={aside} className="mt-1 [&>*+*]:mt-2">
      {group && (
        <div className="rounded-lg border bg-subtle p-2">
          <ConditionEditor source={sourceOf(model)} group={group} onChange={setGroup} defaultOpen />
        </div>
      )}
      {job.running ? (
        <JobProgress {...job.running} label="Checking" onCancel={job.cancel} className="rounded-lg border p-6" />
      ) : error ? (
        <Notice>{error}</Notice>
      ) : result?.drifted ? (
        <DriftTable cache={cache} result={result} />
      ) : (
        <Panel className="min-h-40">
          {busy ? (
            <LoadingState label="Checking" />
          ) : result ? (
            <EmptyState icon={<CircleCheck className="text-success" />} title="Every row agrees with its children" />
          ) : (
            <EmptyState icon={<ScanSearch />} title="Not checked yet">
              A check compares each row with its children, and writes nothing.
            </EmptyState>
          )}
        </Panel>
      )}
    </Section>
  );
}
