import { useEffect } from 'react';
import { useTRPCClient } from '../../kit/api/trpc';
import { deferred } from '../../kit/ui/deferred';
import { useReview } from '../review/use-review';
import { staged, useStagedByModel, useShelved } from './state/store';

const StagedBar = deferred(async () => (await import('./staged-bar')).StagedBar);
const ShelvedBar = deferred(async () => (await import('./staged-bar')).ShelvedBar);

/** Wherever the user goes: a bar for each model with unsaved edits, Mod+S, and a question before the tab closes. */
export function StagedEdits() {
  const client = useTRPCClient();
  const review = useReview();
  const [byModel, shelved] = [useStagedByModel(), useShelved()];

  useEffect(() => {
    const guard = (event: BeforeUnloadEvent) => {
      if (staged.byModel().size + staged.shelved().size > 0) event.preventDefault();
    };
    const onKey = (event: KeyboardEvent) => {
      if (event.key !== 's' || !(event.metaKey || event.ctrlKey)) return;
      const models = [...staged.byModel().keys()];
      const model = models.find((name) => name === new URLSearchParams(location.search).get('model')) ?? models[0];
      if (model === undefined) return;
      event.preventDefault();
      void import('./staged-bar').then(({ stagedReview }) => review(stagedReview(client, model)));
    };
    window.addEventListener('beforeunload', guard);
    window.addEventListener('keydown', onKey);
    return () => {
      window.removeEventListener('beforeunload', guard);
      window.removeEventListener('keydown', onKey);
    };
  }, [client, review]);

  // The room is taken before the bar's code arrives, so that a row just scrolled to stays in sight.
  const room = 'h-11 shrink-0 border-t bg-subtle';
  return (
    <>
      {[...shelved].map(([database, left]) => (
        <div key={database} className={room}>
          <ShelvedBar database={database} byModel={left} />
        </div>
      ))}
      {[...byModel].map(([model, stagedRows]) => (
        <div key={model} className={room}>
          <StagedBar model={model} stagedRows={stagedRows} />
        </div>
      ))}
    </>
  );
}
