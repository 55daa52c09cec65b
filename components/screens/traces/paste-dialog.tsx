import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { readError } from '../../kit/api/read-error';
import { useTRPC } from '../../kit/api/trpc';
import { Button } from '../../kit/ui/button';
import { Dialog } from '../../kit/ui/dialog';
import { Notice } from '../../kit/ui/states';

const EXAMPLE = `TypeError: Cannot read properties of null (reading 'name')
    at describe (/app/src/orders.js:5:92)
    at async recentOrders (/app/src/orders.js:12:15)`;

export function PasteDialog({ onAdded, onClose }: { onAdded: (traceId: string) => void; onClose: () => void }) {
  const trpc = useTRPC();
  const [text, setText] = useState('');
  const paste = useMutation(
    trpc.traces.paste.mutationOptions({
      onSuccess({ id }) {
        onAdded(id);
        onClose();
      },
    }),
  );
  const footer = (
    <Button variant="primary" disabled={text.trim() === '' || paste.isPending} onClick={() => paste.mutate({ text })}>
      Open
    </Button>
  );
  return (
    <Dialog
      wide
      title="Paste a stack trace"
      description="From PHP, Laravel’s log or Node"
      onClose={onClose}
      footer={footer}
    >
      <div className="flex min-h-0 flex-col gap-3 p-4">
        <textarea
          autoFocus
          aria-label="Stack trace"
          placeholder={EXAMPLE}
          spellCheck={false}
          wrap="off"
          value={text}
          onChange={(event) => setText(event.target.value)}
          onKeyDown={(event) => {
            if (event.key === 'Enter' && (event.metaKey || event.ctrlKey)) paste.mutate({ text });
          }}
          className="field h-72! resize-none py-2 font-mono text-xs! leading-5"
        />
        {paste.error && <Notice>{readError(paste.error).message}</Notice>}
      </div>
    </Dialog>
  );
}
