import { useMutation, useQuery } from '@tanstack/react-query';
import clsx from 'clsx';
import { Plug } from 'lucide-react';
import { toast } from 'sonner';
import { readError } from '../../kit/api/read-error';
import { useTRPC } from '../../kit/api/trpc';
import { Button } from '../../kit/ui/button';
import { useAdoptConnection } from './use-adopt-connection';

/** Shows while the env files name other settings than the open connection's, to test them and to move over. */
export function NewSettings({ className }: { className?: string }) {
  const trpc = useTRPC();
  const { data, dataUpdatedAt } = useQuery(trpc.project.newSettings.queryOptions());
  // A test's outcome is about the settings as they were when they were last read.
  return data ? <Offer key={dataUpdatedAt} address={data.address} className={className} /> : null;
}

function Offer({ address, className }: { address: string | null; className?: string }) {
  const trpc = useTRPC();
  const adopt = useAdoptConnection();
  const test = useMutation(trpc.project.testSettings.mutationOptions());
  const reconnect = useMutation(
    trpc.project.reconnect.mutationOptions({
      onSuccess(status) {
        adopt(status);
        if (status.connection.state === 'connected') toast(`Connected to ${status.connection.database}`);
      },
    }),
  );
  const error = reconnect.error ?? test.error;
  const outcome = test.data;
  const busy = test.isPending || reconnect.isPending;
  return (
    <section
      aria-label="New database settings"
      className={clsx('flex items-start gap-2.5 bg-accent-soft px-3 py-2', className)}
    >
      <Plug className="mt-[5px] text-accent" />
      <div className="min-w-0 flex-1 py-0.5 break-words">
        <p className="font-medium">The database settings have changed. Rowsmith still uses the old ones.</p>
        {address && <p className="font-mono text-xs leading-5 text-muted">{address}</p>}
        <p role="status" className={!error && outcome?.state === 'connected' ? 'text-success' : 'text-danger'}>
          {error
            ? readError(error).message
            : outcome?.state === 'connected'
              ? `The new settings work: ${outcome.product} ${outcome.version}.`
              : outcome && `${outcome.message} ${outcome.hint}`}
        </p>
      </div>
      <Button
        size="sm"
        disabled={busy}
        onClick={() => {
          reconnect.reset();
          test.mutate();
        }}
      >
        {test.isPending ? 'Testing…' : 'Test connection'}
      </Button>
      <Button size="sm" variant="primary" disabled={busy} onClick={() => reconnect.mutate()}>
        {reconnect.isPending ? 'Connecting…' : 'Reconnect'}
      </Button>
    </section>
  );
}
