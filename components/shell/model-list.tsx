import { Bookmark, ChevronRight } from 'lucide-react';
import { memo, useEffect, useMemo, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { useSearchParams } from 'next/navigation';
import type { Model } from '@/db/model/types/types';
import { usePageRequest } from '../flows/rows/use-page-request';
import { useSavedQueries } from '../flows/saved/use-saved-queries';
import { useCatalog } from '../kit/api/use-catalog';
import { Link } from '../kit/navigation/link';
import { browseUrl, savedUrl } from '../kit/navigation/urls';
import { countOf, formatCompact, formatCount } from '../kit/ui/format';
import { SearchInput } from '../kit/ui/input';
import { bestMatches } from '../kit/ui/match';
import { ModelIcon } from '../kit/ui/model-icon';
import { LoadingState } from '../kit/ui/states';
import { groupModels } from './model-groups';

export const sidebarLink =
  'flex h-7 items-center gap-2 rounded-md px-2 text-muted hover:bg-hover hover:text-ink aria-[current=page]:bg-pressed aria-[current=page]:font-medium aria-[current=page]:text-ink';

/** The list is one stop for Tab, however long it is. The arrows move within it. */
function moveFocus(event: KeyboardEvent<HTMLElement>) {
  const stops = [...event.currentTarget.querySelectorAll<HTMLElement>('input, a, summary')].filter(
    (stop) => stop.tagName === 'SUMMARY' || !stop.closest('details:not([open])'),
  );
  const index = stops.indexOf(event.target as HTMLElement);
  if (event.key === 'Enter' && index === 0) stops[1]?.click();
  if (event.key !== 'ArrowDown' && event.key !== 'ArrowUp') return;
  event.preventDefault();
  stops[index + (event.key === 'ArrowDown' ? 1 : -1)]?.focus();
}

export function ModelList() {
  const { models, byName, isPending, error } = useCatalog();
  const place = useSearchParams();
  const [current, currentQuery] = [place.get('model') ?? '', place.get('query')];
  const [search, setSearch] = useState('');
  const groups = useMemo(() => groupModels(models, search), [models, search]);
  const queries = bestMatches(useSavedQueries().data ?? [], search, ({ name }) => name);
  const tabStop = byName.has(current) && !search ? current : groups[0]?.entries[0]?.model.name;
  const list = useRef<HTMLDivElement>(null);

  useEffect(() => {
    list.current?.querySelector('[aria-current=page]')?.scrollIntoView({ block: 'nearest' });
  }, [current, currentQuery, isPending, queries.length]);

  const item = (model: Model, text: string) => (
    <ModelLink
      key={model.name}
      model={model}
      text={text}
      current={model.name === current}
      tabStop={model.name === tabStop}
    />
  );
  // In a search it comes last, so that Enter opens the model.
  const savedGroup = queries.length > 0 && !isPending && (
    <Group title="Saved queries" size={queries.length}>
      {queries.map((saved) => (
        <Link
          key={saved.name}
          href={savedUrl(saved)}
          aria-current={saved.name === currentQuery ? 'page' : undefined}
          tabIndex={-1}
          title={`${saved.name}, on ${saved.model}`}
          className={sidebarLink}
        >
          <Bookmark className="text-faint" />
          <span className="flex-1 truncate">{saved.name}</span>
        </Link>
      ))}
    </Group>
  );
  return (
    <nav aria-label="Models" onKeyDown={moveFocus} className="flex min-h-0 flex-1 flex-col">
      <SearchInput
        label="Search models"
        value={search}
        onChange={(event) => setSearch(event.target.value)}
        onKeyDown={(event) => event.key === 'Escape' && setSearch('')}
        className="mx-2"
      />
      <div ref={list} className="relative mt-1.5 flex-1 scroll-py-8 overflow-y-auto px-2 pb-2">
        {!search && savedGroup}
        {groups.map(({ title, entries }) => (
          <Group key={title} title={title} size={entries.length}>
            {entries.map(({ model, text, partitions }) => (
              <div key={model.name}>
                {item(model, text)}
                {partitions.length > 0 && (
                  <details
                    open={partitions.some(({ name }) => name === current)}
                    className="group ml-[15px] border-l pl-1"
                  >
                    <summary
                      tabIndex={-1}
                      className="flex h-6 cursor-default items-center gap-1 rounded-md px-1 text-xs text-faint hover:bg-hover"
                    >
                      <ChevronRight className="size-3 group-open:rotate-90" />
                      {countOf(partitions.length, 'partition')}
                    </summary>
                    {partitions.map((partition) => item(partition, partition.table))}
                  </details>
                )}
              </div>
            ))}
          </Group>
        ))}
        {search && savedGroup}
        {isPending && <LoadingState label="Reading the schema" />}
        {!isPending && groups.length === 0 && !(search && savedGroup) && (
          <p className="px-2 py-4 text-xs text-faint">
            {error
              ? 'Models appear once the database answers.'
              : search
                ? 'No model matches.'
                : 'This database has no tables.'}
          </p>
        )}
      </div>
    </nav>
  );
}

function Group({ title, size, children }: { title: string; size: number; children: ReactNode }) {
  return (
    <div role="group" aria-label={title}>
      <div aria-hidden className="flex gap-1.5 px-2 pt-2.5 pb-1 text-2xs font-medium text-faint">
        <span className="truncate">{title}</span>
        <span className="font-normal">{size}</span>
      </div>
      {children}
    </div>
  );
}

const ModelLink = memo(function ModelLink(props: { model: Model; text: string; current: boolean; tabStop: boolean }) {
  const { model, text, current, tabStop } = props;
  const requestPage = usePageRequest();
  return (
    <Link
      href={browseUrl({ model: model.name })}
      onPress={() => requestPage({ model: model.name })}
      aria-current={current ? 'page' : undefined}
      tabIndex={tabStop ? 0 : -1}
      title={
        model.problem ??
        (model.estimate === null ? model.name : `${model.name}: about ${formatCount(model.estimate)} rows`)
      }
      className={sidebarLink}
    >
      <ModelIcon model={model} />
      <span className="flex-1 truncate">{text}</span>
      {model.problem && <span className="sr-only">(cannot be read)</span>}
      {model.estimate !== null && (
        <span aria-hidden className={`text-2xs font-normal tabular-nums ${current ? 'text-muted' : 'text-faint'}`}>
          {formatCompact(model.estimate)}
        </span>
      )}
    </Link>
  );
});
