import clsx from 'clsx';
import { memo } from 'react';
import type { Model } from '@/db/model/types/types';
import type { Browse } from '../../flows/rows/use-browse';
import { deferred } from '../../kit/ui/deferred';
import { usePanel } from './toolbar';

const QueryBuilder = deferred(async () => (await import('../../widgets/builder/query-builder')).QueryBuilder);
const SqlPanel = deferred(async () => (await import('../../widgets/sql/sql-panel')).SqlPanel);

/** The builder and the SQL. Without `model` they are empty boxes of the same size. */
export const QueryPanels = memo(function QueryPanels({ browse, model }: { browse: Browse; model: Model | undefined }) {
  const { view, error, input } = browse;
  const [builder] = usePanel('builder', view);
  const [sql] = usePanel('sql', view);
  const filterError = error?.path || error?.code === 'INVALID_QUERY' ? error : null;
  if (!builder && !sql) return null;
  return (
    // Only the builder sets the height, so the grid stays still while statements come and go.
    <div className={clsx('flex max-h-[45%] shrink-0 divide-x border-b', sql ? 'min-h-38' : 'min-h-27')}>
      {builder && (
        <div className="relative min-w-0 flex-1 overflow-auto px-3 py-2">
          {model && (
            <QueryBuilder model={model} conditions={view.where} onChange={browse.editWhere} error={filterError} />
          )}
        </div>
      )}
      {sql && (
        <div className={clsx('relative bg-subtle', builder ? 'w-[min(49%,40rem)]' : 'flex-1')}>
          <div className="absolute inset-0 flex px-3 py-2">
            {/* Finding the last page can take a count, which would run SQL that is still waiting. */}
            {model && <SqlPanel {...input} last={input.last && browse.rawSql.waiting.length === 0} model={model} />}
          </div>
        </div>
      )}
    </div>
  );
});
