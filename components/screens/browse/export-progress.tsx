import { useEffect, useRef } from 'react';
import { toast } from 'sonner';
import type { ExportFormat } from '@/db/read/export/formats';
import { useTRPCClient } from '../../kit/api/trpc';
import type { Params } from '../../kit/navigation/urls';
import { countOf } from '../../kit/ui/format';
import { JobProgress } from '../../widgets/jobs/job-progress';
import { useJob } from '../../widgets/jobs/use-job';

export interface ExportRequest {
  model: string;
  conditions: string;
  params?: Params;
  format: ExportFormat;
  name: string;
}

/** Starts a download, and follows it to its end. The browser writes it to disk, so it outlives this screen. */
export function ExportProgress({ request, onEnd }: { request: ExportRequest; onEnd: () => void }) {
  const client = useTRPCClient();
  const { running, run, cancel } = useJob();
  const started = useRef(false);

  useEffect(() => {
    if (started.current) return;
    started.current = true;
    const start = async () => {
      const job = await client.queries.export.mutate(request);
      Object.assign(document.createElement('a'), { href: job.url, download: '' }).click();
      return job;
    };
    void run<{ rows: number }>(start).then((outcome) => {
      if (outcome.status === 'done') toast.success(`Exported ${countOf(outcome.result.rows, 'row')}.`);
      else if (outcome.status === 'cancelled') toast('The export was cancelled.');
      else toast.error('The export failed.', { description: outcome.error.message, duration: 20_000 });
      onEnd();
    });
  });

  return (
    running && (
      <JobProgress
        {...running}
        label={`Exporting ${request.name}`}
        onCancel={cancel}
        className="floating fixed top-24 right-5 w-80 animate-late! p-3"
      />
    )
  );
}
