import clsx from 'clsx';
import { Database, Lightbulb, Plug, Unplug } from 'lucide-react';
import { useStatus } from '../../kit/api/use-status';
import { Link } from '../../kit/navigation/link';
import { deferred } from '../../kit/ui/deferred';
import { PageHeader } from '../../kit/ui/page';
import { Spinner } from '../../kit/ui/spinner';
import { LoadingState, Notice } from '../../kit/ui/states';
import { ConnectForm } from './connect-form';

// The shell holds this screen, so what only a working connection shows is fetched apart.
const NewSettings = deferred(async () => (await import('./new-settings')).NewSettings);

export function ConnectionScreen() {
  const status = useStatus();
  if (!status) return <LoadingState />;
  const { connection } = status;
  const failed = connection.state === 'failed';
  const facts = {
    Address: connection.address,
    Source: connection.source,
    Project: status.directory,
    Environment: status.environment,
    Writes: failed ? null : (status.readOnly ?? 'Allowed'),
  };
  return (
    <>
      <PageHeader title="Connection">
        <Plug className="text-faint" />
        <h1 className="font-semibold">Connection</h1>
        {failed && (
          <span className="ml-auto flex items-center gap-1.5 pr-2 text-xs text-faint">
            <Spinner label="Retrying" />
            Reconnects by itself
          </span>
        )}
      </PageHeader>
      <div className="flex-1 overflow-y-auto">
        <div className="mx-auto flex max-w-2xl flex-col gap-6 px-6 py-[8vh]">
          <div role={failed ? 'alert' : undefined} className="flex gap-3.5">
            <div
              className={clsx(
                'grid size-10 shrink-0 place-items-center rounded-lg',
                failed ? 'bg-danger-soft text-danger' : 'bg-success-soft text-success',
              )}
            >
              {failed ? <Unplug className="size-5" /> : <Database className="size-5" />}
            </div>
            <div className="min-w-0 break-words">
              <h2 className="text-base leading-5 font-semibold tracking-tight">
                {!failed
                  ? `Connected to ${connection.database}`
                  : connection.cause === 'not-configured'
                    ? 'No database is set up'
                    : 'Cannot connect to the database'}
              </h2>
              <p className="mt-0.5 text-muted">
                {failed ? connection.message : `${connection.product} ${connection.version}`}
              </p>
            </div>
          </div>
          {failed && connection.hint && (
            <p className="flex gap-2.5 rounded-lg bg-accent-soft px-3 py-2.5">
              <Lightbulb className="mt-[3px] text-accent" />
              <span>
                {connection.hint.split(/`([^`]+)`/).map((part, index) =>
                  index % 2 ? (
                    <code key={index} className="text-xs">
                      {part}
                    </code>
                  ) : (
                    part
                  ),
                )}{' '}
                <Link href="/env" className="font-medium whitespace-nowrap text-accent underline">
                  Edit the env file
                </Link>
              </span>
            </p>
          )}
          {!failed && <NewSettings className="rounded-lg" />}
          <dl className="divide-y divide-line-soft rounded-lg border">
            {Object.entries(facts).map(
              ([name, fact]) =>
                fact && (
                  <div key={name} className="flex gap-3 px-3 py-2">
                    <dt className="w-24 shrink-0 text-faint">{name}</dt>
                    <dd
                      className={clsx(
                        'min-w-0 break-words',
                        ['Address', 'Project'].includes(name) && 'font-mono text-xs leading-5',
                      )}
                    >
                      {fact}
                    </dd>
                  </div>
                ),
            )}
          </dl>
          {status.warnings.map((warning) => (
            <Notice key={warning} tone="warning">
              {warning}
            </Notice>
          ))}
          <ConnectForm />
        </div>
      </div>
    </>
  );
}
