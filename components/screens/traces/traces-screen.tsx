import { useMutation, useQueryClient } from '@tanstack/react-query';
import { Activity, ClipboardPaste, Eraser, Plug } from 'lucide-react';
import { useState } from 'react';
import { readError } from '../../kit/api/read-error';
import { useTRPC } from '../../kit/api/trpc';
import { Button } from '../../kit/ui/button';
import { Dialog } from '../../kit/ui/dialog';
import { IconButton } from '../../kit/ui/icon-button';
import { PageHeader } from '../../kit/ui/page';
import { TabList, TabPanel, Tabs } from '../../kit/ui/segmented';
import { Notice } from '../../kit/ui/states';
import { TraceBrowser } from './list/trace-browser';
import { PasteDialog } from './paste-dialog';
import { Ranking } from './ranking';
import { Setup } from './setup/setup';
import { NO_FILTERS, TAB_OPTIONS, useTracesView, type TracesView } from './view';

function ClearDialog({ onCleared, onClose }: { onCleared: () => void; onClose: () => void }) {
  const trpc = useTRPC();
  const queryClient = useQueryClient();
  const clear = useMutation(
    trpc.traces.clear.mutationOptions({
      async onSuccess() {
        // Emptied first, or the list would open its newest trace again.
        await queryClient.cancelQueries(trpc.traces.list.queryFilter());
        queryClient.setQueriesData<object>(
          { queryKey: trpc.traces.list.queryKey() },
          (list) => list && { ...list, traces: [] },
        );
        onCleared();
        await Promise.all(
          [trpc.traces.list, trpc.traces.rank].map((query) =>
            queryClient.invalidateQueries({ queryKey: query.queryKey() }),
          ),
        );
        onClose();
      },
    }),
  );
  const footer = (
    <>
      <Button onClick={onClose}>Cancel</Button>
      <Button variant="danger" disabled={clear.isPending} onClick={() => clear.mutate()}>
        Clear traces
      </Button>
    </>
  );
  return (
    <Dialog title="Clear all traces?" onClose={onClose} footer={footer}>
      <p className="p-4 text-muted">
        Rowsmith forgets the traces of every source. Your logs, and what Clockwork and Telescope have stored, are not
        touched.
      </p>
      {clear.error && <Notice className="mx-4 mb-4">{readError(clear.error).message}</Notice>}
    </Dialog>
  );
}

export function TracesScreen() {
  const [view, change] = useTracesView();
  const [dialog, setDialog] = useState<'paste' | 'setup' | 'clear' | null>(null);
  const close = () => setDialog(null);
  return (
    <Tabs
      value={view.tab}
      onValueChange={(tab) => change({ tab: tab as TracesView['tab'] })}
      className="flex min-h-0 flex-1 flex-col"
    >
      <PageHeader title="Traces">
        <Activity className="text-faint" />
        <h1 className="mr-2 font-semibold">Traces</h1>
        <TabList label="View" value={view.tab} options={TAB_OPTIONS} />
        <Button variant="ghost" className="ml-auto" onClick={() => setDialog('paste')}>
          <ClipboardPaste />
          Paste a stack trace
        </Button>
        <Button variant="ghost" onClick={() => setDialog('setup')}>
          <Plug />
          Set up
        </Button>
        <IconButton label="Clear all traces" onClick={() => setDialog('clear')}>
          <Eraser />
        </IconButton>
      </PageHeader>
      <TabPanel value={view.tab} tabIndex={-1} className="flex min-h-0 flex-1 outline-none">
        {view.tab === 'traces' ? <TraceBrowser view={view} change={change} /> : <Ranking view={view} change={change} />}
      </TabPanel>
      {dialog === 'paste' && (
        <PasteDialog
          onClose={close}
          onAdded={(trace) => change({ ...NO_FILTERS, tab: 'traces', source: 'application', trace, span: '' })}
        />
      )}
      {dialog === 'setup' && (
        <Dialog wide title="Send your application’s traces" onClose={close}>
          <Setup className="overflow-y-auto p-4" />
        </Dialog>
      )}
      {dialog === 'clear' && (
        <ClearDialog onClose={close} onCleared={() => change({ trace: '', span: '' }, { replace: true })} />
      )}
    </Tabs>
  );
}
