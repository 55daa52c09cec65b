import { useQuery } from '@tanstack/react-query';
import clsx from 'clsx';
import { useState } from 'react';
import type { DifferenceLine } from '@/server/features/env/difference';
import type { EnvDraft } from '@/server/features/env/edit-schema';
import { readError } from '../../kit/api/read-error';
import { useTRPC } from '../../kit/api/trpc';
import { Button } from '../../kit/ui/button';
import { Dialog } from '../../kit/ui/dialog';
import { countOf } from '../../kit/ui/format';
import { EmptyState, ErrorState, LoadingState, Notice } from '../../kit/ui/states';

const LOOKS = {
  same: { sign: ' ', className: 'text-muted' },
  added: { sign: '+', className: 'bg-success-soft text-success' },
  removed: { sign: '−', className: 'bg-danger-soft text-danger' },
};

interface SaveDialogProps {
  draft: EnvDraft;
  action: 'Save' | 'Restore';
  /** Why it cannot be confirmed. */
  obstacle: string | null;
  onConfirm: (draft: EnvDraft & { version: string }) => Promise<void>;
  onClose: () => void;
}

function Difference({ runs }: { runs: DifferenceLine[][] }) {
  return (
    <div
      role="group"
      aria-label="Difference"
      className="divide-y divide-dashed overflow-hidden rounded-lg border font-mono text-xs leading-6"
    >
      {runs.map((lines, run) => (
        <div key={run}>
          {lines.map(({ kind, line, text }, index) => (
            <div key={index} className={clsx('flex gap-3 pr-3 whitespace-pre-wrap', LOOKS[kind].className)}>
              <span className="w-9 shrink-0 text-right text-2xs leading-6 text-muted select-none">{line}</span>
              <span className="min-w-0 break-all">{`${LOOKS[kind].sign} ${text}`}</span>
            </div>
          ))}
        </div>
      ))}
    </div>
  );
}

/** Shows what a draft would do to the file. It is saved against the version that was shown. */
export function SaveDialog({ draft: given, action, obstacle, onConfirm, onClose }: SaveDialogProps) {
  const trpc = useTRPC();
  const [draft] = useState(given);
  const [busy, setBusy] = useState(false);
  const { data, error } = useQuery(trpc.env.view.queryOptions(draft, action === 'Restore' ? { gcTime: 0 } : {}));
  const view = error ? undefined : data;
  const warnings = view?.warnings.filter(
    ({ key, kind }) =>
      ['rejected', 'unclosed', 'cached', 'tracked'].includes(kind) || view.changes.some((change) => change.key === key),
  );
  return (
    <Dialog
      wide
      title={`${action} ${draft.file}`}
      description={view?.changes.length ? countOf(view.changes.length, 'key') : undefined}
      onClose={onClose}
      footer={
        <>
          <span className="flex-1 text-xs text-faint">
            {obstacle ??
              (view?.exists === false ? 'The file is created.' : 'The file as it is now is kept as a backup.')}
          </span>
          <Button onClick={onClose}>Cancel</Button>
          <Button
            variant="primary"
            autoFocus
            disabled={busy || obstacle !== null || !view?.unsaved}
            onClick={() => {
              setBusy(true);
              if (view) void onConfirm({ ...draft, version: view.version });
            }}
          >
            {action}
          </Button>
        </>
      }
    >
      {error ? (
        <ErrorState title="Nothing was changed">{readError(error).message}</ErrorState>
      ) : !view ? (
        <LoadingState />
      ) : !view.unsaved ? (
        <EmptyState title="No difference">The file on disk is already like this.</EmptyState>
      ) : (
        <div
          tabIndex={0}
          role="group"
          aria-label="Changes"
          className="flex flex-col gap-2 overflow-y-auto p-4 *:shrink-0"
        >
          {view.difference.length > 0 && <Difference runs={view.difference} />}
          {view.newEncoding ? (
            <p>
              The file will be saved as {view.newEncoding.name}, {view.newEncoding.bom ? 'with' : 'without'} a
              byte-order mark.
            </p>
          ) : (
            view.difference.length === 0 && <p>Only the line ends differ.</p>
          )}
          {warnings?.map(({ line, message }, index) => (
            <Notice key={index} tone="warning">
              {line !== undefined && `Line ${line}: `}
              {message}
            </Notice>
          ))}
        </div>
      )}
    </Dialog>
  );
}
