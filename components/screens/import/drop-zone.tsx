import { useQuery } from '@tanstack/react-query';
import clsx from 'clsx';
import { FileSpreadsheet, Upload } from 'lucide-react';
import { useRef } from 'react';
import { useTRPC } from '../../kit/api/trpc';
import { Button } from '../../kit/ui/button';
import { Kbd } from '../../kit/ui/kbd';

export function DropZone({ dragging, onFile }: { dragging: boolean; onFile: (file: File | undefined) => void }) {
  const input = useRef<HTMLInputElement>(null);
  const { data: sample } = useQuery(useTRPC().imports.sample.queryOptions());
  return (
    <div
      className={clsx(
        'm-4 flex flex-1 flex-col items-center justify-center gap-1 rounded-xl border border-dashed p-8 text-center transition-colors',
        dragging ? 'border-accent bg-accent-soft' : 'border-line-strong bg-subtle',
      )}
    >
      <div className="mb-3 grid size-11 place-items-center rounded-xl border bg-surface text-accent shadow-control [&>svg]:size-5">
        <Upload />
      </div>
      <p className="text-base font-medium">Drop a file here</p>
      <p className="text-muted">
        or paste rows from a spreadsheet with <Kbd>Mod+V</Kbd>
      </p>
      <input
        ref={input}
        hidden
        type="file"
        aria-label="File to import"
        onChange={({ target }) => {
          onFile(target.files?.[0]);
          target.value = '';
        }}
      />
      <div className="mt-4 flex gap-2">
        <Button variant="primary" onClick={() => input.current?.click()}>
          Choose a file
        </Button>
        {sample && (
          <Button onClick={() => onFile(new File([sample.text], sample.name))}>
            <FileSpreadsheet className="text-faint" />
            Try {sample.name}
          </Button>
        )}
      </div>
      <p className="mt-6 max-w-sm text-xs text-faint">
        CSV, TSV, JSON, NDJSON or xlsx, up to 1 GB. You see what would happen to each row before anything is written,
        and you can undo it.
      </p>
    </div>
  );
}
