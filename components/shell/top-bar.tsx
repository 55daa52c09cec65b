import clsx from 'clsx';
import { Lock, PanelLeft, Search, TriangleAlert } from 'lucide-react';
import { useStatus, type Status } from '../kit/api/use-status';
import { Link } from '../kit/navigation/link';
import { Badge } from '../kit/ui/badge';
import { deferred } from '../kit/ui/deferred';
import { countOf } from '../kit/ui/format';
import { IconButton } from '../kit/ui/icon-button';
import { Kbd } from '../kit/ui/kbd';
import { ThemeMenu } from './theme';

const GitStatus = deferred(async () => (await import('../widgets/git/git-status')).GitStatus);
const SyncButton = deferred(async () => (await import('./sync-button')).SyncButton);

interface TopBarProps {
  /** False once Rowsmith itself has stopped answering, when what it last said may be untrue. */
  live: boolean;
  sidebar: boolean;
  onToggleSidebar: () => void;
  onSearch: () => void;
}

export function TopBar({ live, sidebar, onToggleSidebar, onSearch }: TopBarProps) {
  const status = useStatus();
  return (
    <header className="flex h-11 shrink-0 items-center gap-2 pr-2">
      <div className={clsx('flex shrink-0 items-center gap-2 pl-3.5', sidebar && 'w-54 2xl:w-62')}>
        <svg viewBox="0 0 20 20" role="img" aria-label="Rowsmith" className="size-5 shrink-0">
          <rect width="20" height="20" rx="5.5" className="fill-accent-solid" />
          <path d="M5 6.5h10M7.5 10h5M6 13.5h8" strokeWidth="2" strokeLinecap="round" className="stroke-on-accent" />
        </svg>
        <span title={status?.directory} className="flex-1 truncate font-semibold">
          {status?.name}
        </span>
        <IconButton label={sidebar ? 'Hide sidebar' : 'Show sidebar'} onClick={onToggleSidebar}>
          <PanelLeft />
        </IconButton>
      </div>
      <div className="flex min-w-0 flex-1 items-center gap-2">{status && live && <ProjectFacts status={status} />}</div>
      <button
        type="button"
        onClick={onSearch}
        className="field flex w-52 shrink-0 items-center gap-2 border-line pr-1 text-faint hover:border-line-strong"
      >
        <Search />
        <span className="flex-1 text-left">Jump to…</span>
        <Kbd>Mod+K</Kbd>
      </button>
      <ThemeMenu />
    </header>
  );
}

function ProjectFacts({ status }: { status: Status }) {
  const { connection, environment, readOnly, warnings } = status;
  const connected = connection.state === 'connected';
  return (
    <>
      <Link
        href="/connection"
        title={connection.address ?? undefined}
        className="flex h-7 max-w-fit min-w-32 flex-1 items-center gap-2 overflow-hidden rounded-md px-2 whitespace-nowrap hover:bg-hover"
      >
        <span
          className={clsx(
            'size-1.5 shrink-0 rounded-full ring-3',
            connected ? 'bg-success ring-success-soft' : 'bg-danger ring-danger-soft',
          )}
        />
        <span className="max-w-56 shrink-0 truncate font-medium">
          {connected ? connection.database : 'Not connected'}
        </span>
        <span className="truncate text-xs text-faint">
          {connected && `${connection.product} ${connection.version} · `}
          {connection.source}
        </span>
      </Link>
      {status.demo && <Badge tone="accent">Demo</Badge>}
      {environment && (
        <Badge title="Environment" tone={/^prod/i.test(environment) ? 'danger' : 'neutral'}>
          {environment}
        </Badge>
      )}
      {readOnly && (
        <Badge tone="warning" tabIndex={0} data-tip={readOnly} aria-description={readOnly}>
          <Lock />
          Read-only
        </Badge>
      )}
      {warnings.length > 0 && (
        <Link href="/connection" className="flex rounded">
          <Badge tone="warning">
            <TriangleAlert />
            {countOf(warnings.length, 'warning')}
          </Badge>
        </Link>
      )}
      <span className="ml-auto" />
      {connected && <SyncButton />}
      <GitStatus />
    </>
  );
}
