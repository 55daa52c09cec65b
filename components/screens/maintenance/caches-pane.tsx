import { Plus, Sigma, Undo2 } from 'lucide-react';
import { useState } from 'react';
import { Button } from '../../kit/ui/button';
import { deferred } from '../../kit/ui/deferred';
import { Section } from '../../kit/ui/page';
import { EmptyState } from '../../kit/ui/states';
import { CacheTable } from './cache-table';
import { CheckAll } from './check-status';
import { Intro, Panel } from './chore-layout';
import { DriftPanel } from './drift-panel';
import { findingsOf } from './findings';
import { useCacheSettings } from './use-cache-settings';
import { useChores } from './use-chores';
import type { CacheItem, ChoreProps } from './use-health';

const CacheDialog = deferred(() => import('./cache-dialog').then((module) => module.CacheDialog));

/** `open` names the cache whose rows are shown. Without one, that is the first that is confirmed and has drifted. */
export function CachesPane({ health, controls, open }: ChoreProps & { open?: string }) {
  const [editing, setEditing] = useState<CacheItem | 'new' | null>(null);
  const { rebuild, writing } = useChores(controls);
  const { dismiss } = useCacheSettings(controls);
  const { confirmed, drifting } = findingsOf(health);
  const suggested = health.caches.filter((cache) => !cache.confirmed);
  const shown = health.caches.find(({ name }) => name === open) ?? drifting[0] ?? health.caches[0];
  const table = { controls, shown: shown?.name, onEdit: setEditing };
  return (
    <>
      <Intro
        title="Count and sum caches"
        text="Columns that count or sum a row's children, and drift from them. Every change made here keeps the confirmed ones right."
      >
        <Button {...writing} onClick={() => setEditing('new')}>
          <Plus />
          Add a cache
        </Button>
        <CheckAll items={health.caches} controls={controls} />
        {confirmed.length > 0 && (
          <Button variant="primary" {...writing} onClick={() => rebuild(confirmed)}>
            Rebuild confirmed
          </Button>
        )}
      </Intro>
      {health.caches.length === 0 && (
        <Panel>
          <EmptyState icon={<Sigma />} title="No column looks like a cache">
            Names such as post_count or item_total are suggested here. Add any other by hand.
          </EmptyState>
        </Panel>
      )}
      {confirmed.length > 0 && <CacheTable label="Confirmed" caches={confirmed} {...table} />}
      {suggested.length > 0 && <CacheTable label="Suggested" caches={suggested} {...table} />}
      {shown && <DriftPanel key={shown.name} cache={shown} controls={controls} asked={open === shown.name} />}
      {health.dismissed.length > 0 && (
        <Section title="Dismissed">
          <div className="flex flex-wrap gap-2">
            {health.dismissed.map(({ model, column }) => (
              <Button
                key={`${model}.${column}`}
                size="sm"
                aria-label={`Bring back ${model}.${column}`}
                className="font-mono"
                {...writing}
                onClick={() => dismiss.mutate({ model, column, dismissed: false })}
              >
                <Undo2 />
                {model}.{column}
              </Button>
            ))}
          </div>
        </Section>
      )}
      {editing && (
        <CacheDialog cache={editing === 'new' ? null : editing} controls={controls} onClose={() => setEditing(null)} />
      )}
    </>
  );
}
