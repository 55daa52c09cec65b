import type { Model } from '@/db/model/types/types';
import { usePageRequest } from '../../flows/rows/use-page-request';
import { Link } from '../../kit/navigation/link';
import { browseUrl } from '../../kit/navigation/urls';
import { Badge } from '../../kit/ui/badge';
import { formatBytes, formatCount } from '../../kit/ui/format';
import { ModelBadges } from '../../kit/ui/model-badges';
import { ModelIcon } from '../../kit/ui/model-icon';
import { Table } from '../../kit/ui/table';

const figure = 'w-20 text-right font-mono text-xs text-muted';

export function ModelTable({ models }: { models: Model[] }) {
  const requestPage = usePageRequest();
  const most = Math.max(1, ...models.map((model) => model.estimate ?? 0));
  const sized = models.some((model) => model.size !== null);
  const numeric = ['Columns', 'Relations', ...(sized ? ['Size'] : []), 'Rows, estimated'];
  return (
    <Table label="Models" headings={['Name', ...numeric]} numeric={numeric}>
      {models.map((model) => (
        <tr key={model.name} className="relative">
          <td>
            <div className="flex items-center gap-2">
              <ModelIcon model={model} />
              <Link
                href={browseUrl({ model: model.name })}
                onPress={() => requestPage({ model: model.name })}
                className="font-medium after:absolute after:inset-0"
              >
                {model.name}
              </Link>
              <ModelBadges model={model} />
              {model.softDelete && <Badge>soft deletes</Badge>}
              {model.comment && <span className="max-w-32 truncate text-xs text-faint">{model.comment}</span>}
            </div>
          </td>
          <td className={figure}>{model.columns.length}</td>
          <td className={figure}>{model.relations.length}</td>
          {sized && <td className={figure}>{model.size === null ? '–' : formatBytes(model.size)}</td>}
          <td className="w-52 font-mono text-xs text-muted">
            <div className="flex items-center justify-end gap-3">
              {model.estimate === null ? '–' : `~${formatCount(model.estimate)}`}
              <div className="h-1 w-20 rounded-full bg-hover">
                <div
                  className="h-1 rounded-full bg-accent-solid"
                  style={{ width: `${Math.ceil(((model.estimate ?? 0) / most) * 25) * 4}%` }}
                />
              </div>
            </div>
          </td>
        </tr>
      ))}
    </Table>
  );
}
