import { useQuery } from '@tanstack/react-query';
import { ChevronRight, Trash2 } from 'lucide-react';
import { useRef } from 'react';
import type { RecordView } from '@/db/base/values/grid-types';
import type { Model } from '@/db/model/types/types';
import { keyText } from '../../flows/review/summary';
import { ReadWarnings } from '../../flows/rows/read-warnings';
import { readError } from '../../kit/api/read-error';
import { abortable, useTRPC } from '../../kit/api/trpc';
import { useCatalog } from '../../kit/api/use-catalog';
import { Link } from '../../kit/navigation/link';
import { useScrollMemory } from '../../kit/navigation/scroll-memory';
import { browseUrl, recordUrl } from '../../kit/navigation/urls';
import { Badge } from '../../kit/ui/badge';
import { ModelIcon } from '../../kit/ui/model-icon';
import { PageHeader, Section } from '../../kit/ui/page';
import { ErrorState, LoadingState } from '../../kit/ui/states';
import { TraceLink } from '../../kit/ui/trace-link';
import { Children } from './children';
import { Fields } from './fields';
import { RecordActions } from './record-actions';
import { useFollowKey } from './use-follow-key';

interface RecordProps {
  model: string;
  /** The row's key as JSON text, or its value of the route key. */
  rowKey: string;
}

export function RecordScreen({ model, rowKey }: RecordProps) {
  const trpc = useTRPC();
  const { byName } = useCatalog();
  const { data: record, error } = useQuery(trpc.rows.record.queryOptions({ model, key: rowKey }, abortable));
  const known = byName.get(model);
  const key = keyText(record?.row.key ?? {});
  useFollowKey(model, record?.row, error !== null && readError(error).code === 'NOT_FOUND');
  const name = record?.label || key || 'Record';
  return (
    <>
      <PageHeader title={`${name} · ${model}`}>
        <Link
          href={browseUrl({ model })}
          className="flex shrink-0 items-center gap-2 rounded text-muted hover:text-ink"
        >
          <ModelIcon model={known} />
          {model || 'Models'}
        </Link>
        <ChevronRight className="text-faint" />
        <h1 className="truncate font-semibold">{name}</h1>
        {record?.label && <span className="truncate font-mono text-xs text-faint">{key}</span>}
        {record?.row.trashed && (
          <Badge tone="danger">
            <Trash2 />
            Trashed
          </Badge>
        )}
        <div className="ml-auto flex min-w-0 items-center gap-1">
          <TraceLink of={record} />
          {known && record && !error && <RecordActions model={known} record={record} />}
        </div>
      </PageHeader>
      <ReadWarnings warnings={record?.warnings} />
      {error ? (
        <ErrorState
          title={readError(error).code === 'NOT_FOUND' ? 'There is no such record' : 'The record cannot be read'}
        >
          {readError(error).message}
        </ErrorState>
      ) : record && known ? (
        <Contents model={known} rowKey={rowKey} record={record} />
      ) : (
        <LoadingState />
      )}
    </>
  );
}

function Contents({ model, rowKey, record }: { model: Model; rowKey: string; record: RecordView }) {
  const scroller = useRef<HTMLDivElement>(null);
  useScrollMemory(scroller, recordUrl(model.name, rowKey));
  const related = record.children.length > 0;
  return (
    <div ref={scroller} className="relative flex-1 overflow-y-auto">
      <div
        className={`grid grid-cols-1 items-start gap-6 p-4 pb-8 ${related ? 'xl:grid-cols-[minmax(400px,1fr)_minmax(0,2fr)]' : 'max-w-3xl'}`}
      >
        <Section title="Fields">
          <Fields model={model} record={record} />
        </Section>
        {related && (
          <div className="flex flex-col gap-5">
            {record.children.map((child) => (
              <Children key={child.relation} parent={model} rowKey={record.row.key} {...child} />
            ))}
          </div>
        )}
      </div>
    </div>
  );
}
