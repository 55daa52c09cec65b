import clsx from 'clsx';
import { Database } from 'lucide-react';
import { useShownDatabase } from '../../kit/api/shown-database';

export function DatabaseName({ identity, className }: { identity: string; className?: string }) {
  return (
    <span title={identity} className={clsx('flex min-w-0 items-center gap-1.5', className)}>
      <Database role="img" aria-label="Database" className="size-3" />
      <span className="truncate font-mono">{identity}</span>
    </span>
  );
}

/** Names a change's database where that is not the one on screen. */
export function OtherDatabase({ identity }: { identity: string }) {
  const shown = useShownDatabase();
  return shown !== null && identity !== shown && <DatabaseName identity={identity} className="text-2xs text-warning" />;
}
