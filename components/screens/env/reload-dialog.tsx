import { useQuery, useQueryClient } from '@tanstack/react-query';
import { Check, ChevronRight, RefreshCw, X } from 'lucide-react';
import { useState } from 'react';
import type { CommandResult } from '@/server/features/env/reload';
import { readError } from '../../kit/api/read-error';
import { useTRPC, useTRPCClient } from '../../kit/api/trpc';
import { useStatus } from '../../kit/api/use-status';
import { Button } from '../../kit/ui/button';
import { Dialog } from '../../kit/ui/dialog';
import { EmptyState, ErrorState, LoadingState, Notice } from '../../kit/ui/states';
import { JobProgress } from '../../widgets/jobs/job-progress';
import { useJob, type Outcome } from '../../widgets/jobs/use-job';

export function ReloadDialog({ onClose }: { onClose: () => void }) {
  const trpc = useTRPC();
  const client = useTRPCClient();
  const queryClient = useQueryClient();
  const readOnly = useStatus()?.readOnly;
  const { data: commands, error } = useQuery(trpc.env.reloadCommands.queryOptions(undefined, { gcTime: 0 }));
  const job = useJob();
  const [outcome, setOutcome] = useState<Outcome<CommandResult[]> | null>(null);
  const results = outcome?.status === 'done' ? outcome.result : [];

  async function run() {
    setOutcome(await job.run<CommandResult[]>(() => client.env.reload.mutate()));
    await queryClient.invalidateQueries(trpc.env.view.queryFilter());
  }

  const footer = job.running ? (
    <JobProgress label="Reloading" {...job.running} onCancel={job.cancel} className="flex-1" />
  ) : (
    <>
      <span className="flex-1 text-xs text-faint">
        {readOnly ?? 'They run in the project’s folder, in this order.'}
      </span>
      <Button onClick={onClose}>{outcome ? 'Done' : 'Cancel'}</Button>
      {!outcome && (
        <Button variant="primary" disabled={Boolean(readOnly)} onClick={() => void run()}>
          Run
        </Button>
      )}
    </>
  );
  return (
    <Dialog title="Reload configuration" onClose={onClose} footer={commands?.length ? footer : undefined}>
      {error ? (
        <ErrorState title="The commands cannot be listed">{readError(error).message}</ErrorState>
      ) : !commands ? (
        <LoadingState />
      ) : commands.length === 0 ? (
        <EmptyState icon={<RefreshCw />} title="Nothing to run">
          Reload commands are known for Laravel, and this project has no <code>artisan</code> file. Restart the
          application to have it read its env files again.
        </EmptyState>
      ) : (
        <div
          tabIndex={0}
          role="group"
          aria-label="Commands"
          className="flex flex-col gap-2 overflow-y-auto p-4 *:shrink-0"
        >
          {commands.map((command) => {
            const result = results.find((candidate) => candidate.command === command);
            return (
              <div key={command} className="overflow-hidden rounded-lg border font-mono text-xs">
                <p className="flex h-8 items-center gap-2 bg-subtle px-3">
                  {!result ? (
                    <ChevronRight className="text-faint" />
                  ) : result.ok ? (
                    <Check aria-label="Succeeded" className="text-success" />
                  ) : (
                    <X aria-label="Failed" className="text-danger" />
                  )}
                  {command}
                  {!result && results.length > 0 && <span className="ml-auto font-sans text-faint">Not run</span>}
                </p>
                {result?.output && (
                  <pre className="border-t px-3 py-2 break-words whitespace-pre-wrap text-muted">{result.output}</pre>
                )}
              </div>
            );
          })}
          {outcome?.status === 'failed' && <Notice>{outcome.error.message}</Notice>}
          {outcome?.status === 'cancelled' && (
            <Notice tone="warning">Cancelled. Some of the commands may have run.</Notice>
          )}
        </div>
      )}
    </Dialog>
  );
}
