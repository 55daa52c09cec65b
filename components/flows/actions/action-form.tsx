import type { ReactNode } from 'react';
import { useHoldDatabase } from '../../kit/api/shown-database';
import { useStatus } from '../../kit/api/use-status';
import { Button } from '../../kit/ui/button';
import { Outcome } from './outcome';
import { ParamFields } from './param-fields';
import type { ListedAction } from './use-actions';
import { useRun, type RunOutcome, type RunTarget } from './use-run';

interface ActionFormProps {
  action: ListedAction;
  /** For a model's action: its rows, or null while they are still being chosen. */
  target?: RunTarget | null;
  onApplied?: (outcome: RunOutcome) => void;
  /** The field that chooses the rows. */
  children?: ReactNode;
}

export function ActionForm({ action, target, onApplied, children }: ActionFormProps) {
  useHoldDatabase();
  const run = useRun(action, onApplied);
  const readOnly = useStatus()?.readOnly;
  return (
    <div className="space-y-4">
      <div className="rounded-lg border">
        {children && <div className="border-b p-4">{children}</div>}
        <form
          noValidate
          aria-label={action.title}
          className="divide-y"
          onSubmit={(event) => {
            event.preventDefault();
            if (target !== null) run.preview(target);
          }}
        >
          {action.params.length > 0 && (
            <div className="space-y-3 p-4">
              <ParamFields action={action} run={run} />
            </div>
          )}
          <div className="flex items-center gap-4 py-2.5 pr-2.5 pl-4">
            <p className="flex-1 text-xs text-faint">
              {target === null
                ? 'A condition still needs its value.'
                : readOnly
                  ? 'The project is read-only, so this can only be previewed.'
                  : 'Nothing is written until you apply the preview.'}
            </p>
            <Button type="submit" variant="primary" disabled={target === null}>
              Preview
            </Button>
          </div>
        </form>
      </div>
      {run.outcome && <Outcome outcome={run.outcome} />}
    </div>
  );
}
