import { useState } from 'react';
import type { RowKey } from '@/db/base/values/grid-types';
import { Dialog } from '../../kit/ui/dialog';
import { countOf } from '../../kit/ui/format';
import { Segmented } from '../../kit/ui/segmented';
import { ActionForm } from './action-form';
import { Field } from './param-fields';
import type { ListedAction } from './use-actions';
import type { RunOutcome } from './use-run';

export interface ActionDialogProps {
  action: ListedAction;
  /** Of the rows that were selected when it opened. */
  keys: RowKey[];
  query: { conditions: string; params?: Record<string, string | string[]> };
  onClose: () => void;
}

/** Runs a model's action from its grid. It stays open afterwards only if there is something to read. */
export function ActionDialog({ action, keys, query: { conditions, params }, onClose }: ActionDialogProps) {
  const [rows, setRows] = useState(keys.length > 0 ? 'selected' : 'matching');
  const options = [
    ...(keys.length > 0 ? [{ value: 'selected', label: countOf(keys.length, 'selected row') }] : []),
    { value: 'matching', label: conditions === '{}' ? 'All rows' : 'All matching rows' },
  ];
  const closeIfSilent = (outcome: RunOutcome) => {
    if ('change' in outcome && !outcome.result && outcome.change.warnings.length === 0) onClose();
  };
  return (
    <Dialog title={action.title} description={action.model} onClose={onClose}>
      <div className="space-y-3 overflow-y-auto p-4">
        {action.description && <p className="text-muted">{action.description}</p>}
        <ActionForm
          action={action}
          target={rows === 'selected' ? { keys } : { conditions, params, all: true }}
          onApplied={closeIfSilent}
        >
          <Field label="Run on">
            <Segmented label="Run on" value={rows} options={options} onChange={setRows} />
          </Field>
        </ActionForm>
      </div>
    </Dialog>
  );
}
