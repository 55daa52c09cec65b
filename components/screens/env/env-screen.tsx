import { useQuery } from '@tanstack/react-query';
import clsx from 'clsx';
import { FileKey, RefreshCw } from 'lucide-react';
import { useState } from 'react';
import { readError } from '../../kit/api/read-error';
import { useTRPC } from '../../kit/api/trpc';
import { Link } from '../../kit/navigation/link';
import { Button, buttonClass } from '../../kit/ui/button';
import { PageHeader } from '../../kit/ui/page';
import { ErrorState, LoadingState } from '../../kit/ui/states';
import { useUnsaved } from './unsaved-store';
import { envUrl, type Mode } from './env-url';
import { FileEditor } from './file-editor';
import { ReloadDialog } from './reload-dialog';

export function EnvScreen({ file: named, mode }: { file: string | undefined; mode: Mode }) {
  const trpc = useTRPC();
  const { data, error } = useQuery(trpc.env.files.queryOptions(undefined, { refetchOnWindowFocus: true }));
  const [reloading, setReloading] = useState(false);
  const file = named ?? data?.main;
  return (
    <>
      <PageHeader title="Environment">
        <FileKey className="text-faint" />
        <h1 className="font-semibold">Environment</h1>
        <nav aria-label="Env files" className="ml-2 flex min-w-0 flex-1 gap-0.5 overflow-x-auto">
          {data &&
            [...new Set([...data.files, named ?? data.main])].map((name) => (
              <FileLink key={name} name={name} mode={mode} current={name === file} />
            ))}
        </nav>
        <Button onClick={() => setReloading(true)}>
          <RefreshCw />
          Reload configuration
        </Button>
      </PageHeader>
      {file !== undefined ? (
        <FileEditor key={file} file={file} mode={mode} onReload={() => setReloading(true)} />
      ) : error ? (
        <ErrorState title="The env files cannot be listed">{readError(error).message}</ErrorState>
      ) : (
        <LoadingState />
      )}
      {reloading && <ReloadDialog onClose={() => setReloading(false)} />}
    </>
  );
}

function FileLink({ name, mode, current }: { name: string; mode: Mode; current: boolean }) {
  const { version } = useUnsaved(name);
  return (
    <Link
      href={envUrl(name, mode)}
      aria-current={current ? 'page' : undefined}
      className={clsx(buttonClass({ variant: 'ghost' }), 'font-mono text-xs!', current && 'bg-pressed text-ink!')}
    >
      {name}
      {version !== undefined && <span role="img" aria-label="unsaved" className="size-1.5 rounded-full bg-warning" />}
    </Link>
  );
}
