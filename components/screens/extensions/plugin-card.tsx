import type { inferRouterOutputs } from '@trpc/server';
import { FileCode, Package } from 'lucide-react';
import { Fragment } from 'react';
import type { AppRouter } from '@/server/doors/routers/app';
import { Badge } from '../../kit/ui/badge';
import { Notice } from '../../kit/ui/states';

type ListedPlugin = inferRouterOutputs<AppRouter>['actions']['extensions']['plugins'][number];

const KINDS = {
  service: 'Services',
  action: 'Actions',
  scope: 'Scopes',
  cast: 'Casts',
  'import step': 'Import steps',
  namespace: 'Template functions',
};

export function PluginCard({ plugin: { name, source, origin, uses, provides, error } }: { plugin: ListedPlugin }) {
  const provided = Object.entries(KINDS).map(([kind, label]) => ({
    label,
    names: provides.flatMap((each) => (each.kind === kind ? each.names : [])),
  }));
  const lines = [{ label: 'Uses', names: uses }, ...provided].filter(({ names }) => names.length > 0);
  return (
    <li aria-label={name} className="space-y-2.5 rounded-lg border p-3">
      <div className="flex items-center gap-2">
        {origin === 'package' ? <Package className="text-faint" /> : <FileCode className="text-faint" />}
        <h3 className="truncate font-medium">{name}</h3>
        <Badge tone={error === undefined ? 'success' : 'danger'}>
          {error === undefined ? 'loaded' : 'did not load'}
        </Badge>
        <span className="flex-1 truncate text-right font-mono text-xs text-faint">
          {origin === 'package' ? `npm: ${source}` : source}
        </span>
      </div>
      {error !== undefined && <Notice>{error}</Notice>}
      {lines.length > 0 && (
        <dl className="grid grid-cols-[9rem_1fr] gap-y-1 pl-5.5 text-xs">
          {lines.map(({ label, names }) => (
            <Fragment key={label}>
              <dt className="text-muted">{label}</dt>
              <dd className="font-mono break-words">{names.join(', ')}</dd>
            </Fragment>
          ))}
        </dl>
      )}
    </li>
  );
}
