import { useQuery } from '@tanstack/react-query';
import { Database } from 'lucide-react';
import type { Model } from '@/db/model/types/types';
import { useTRPC } from '../../kit/api/trpc';
import { useStatus } from '../../kit/api/use-status';
import { formatBytes, formatCompact, formatCount } from '../../kit/ui/format';

export function DatabaseSummary({ models }: { models: Model[] }) {
  const connection = useStatus()?.connection;
  const { data: fileSize } = useQuery(useTRPC().chores.fileSize.queryOptions());
  const tables = models.filter((model) => model.kind === 'table');
  const total = (measure: (model: Model) => number | null) =>
    tables.reduce((sum, model) => sum + (measure(model) ?? 0), 0);
  const [rows, views] = [total((model) => model.estimate), models.length - tables.length];
  const size = fileSize ?? total((model) => model.size);
  const figures = {
    [tables.length === 1 ? 'Table' : 'Tables']: formatCount(tables.length),
    [views === 1 ? 'View' : 'Views']: views > 0 && formatCount(views),
    'Rows, estimated': rows > 0 ? `~${formatCompact(rows)}` : '–',
    'On disk': size > 0 ? formatBytes(size) : '–',
  };
  return (
    <div className="flex flex-wrap items-center gap-x-6 gap-y-4">
      <div className="flex min-w-64 flex-1 items-center gap-3">
        <div className="grid size-11 shrink-0 place-items-center rounded-xl bg-accent-soft text-accent">
          <Database className="size-5!" />
        </div>
        {connection?.state === 'connected' && (
          <div className="min-w-0">
            <p className="truncate text-xl font-semibold tracking-tight">{connection.database}</p>
            <p title={connection.address ?? undefined} className="truncate text-xs text-faint">
              {connection.product} {connection.version} · from {connection.source}
            </p>
          </div>
        )}
      </div>
      <dl className="flex divide-x">
        {Object.entries(figures).map(
          ([name, figure]) =>
            figure && (
              <div key={name} className="flex min-w-20 flex-col-reverse px-6 first:pl-0 last:pr-0">
                <dt className="text-xs text-faint">{name}</dt>
                <dd className="text-xl font-semibold tracking-tight">{figure}</dd>
              </div>
            ),
        )}
      </dl>
    </div>
  );
}
