import { useQuery } from '@tanstack/react-query';
import { ArrowRight } from 'lucide-react';
import { useEffect, useRef, useState } from 'react';
import type { RecordView, RowKey } from '@/db/base/values/grid-types';
import type { Model } from '@/db/model/types/types';
import { ModelGrid } from '../../flows/rows/model-grid';
import { ReadWarnings } from '../../flows/rows/read-warnings';
import { RowCount } from '../../flows/rows/row-count';
import { useCount } from '../../flows/rows/use-count';
import { readError } from '../../kit/api/read-error';
import { abortable, useTRPC } from '../../kit/api/trpc';
import { useCatalog } from '../../kit/api/use-catalog';
import { Link } from '../../kit/navigation/link';
import { browseUrl } from '../../kit/navigation/urls';
import { Badge } from '../../kit/ui/badge';
import { buttonClass } from '../../kit/ui/button';
import { Section } from '../../kit/ui/page';
import { LoadingState, Notice } from '../../kit/ui/states';
import { LinkButtons } from './links/link-buttons';

const FIRST_ROWS = 5;

function useSeen() {
  const ref = useRef<HTMLElement>(null);
  const [seen, setSeen] = useState(false);
  useEffect(() => {
    if (seen || !ref.current) return;
    const observer = new IntersectionObserver((entries) => setSeen(entries.some((entry) => entry.isIntersecting)));
    observer.observe(ref.current);
    return () => observer.disconnect();
  }, [seen]);
  return [ref, seen] as const;
}

type ChildrenProps = RecordView['children'][number] & { parent: Model; rowKey: RowKey | null };

/** The first rows of one relation, fetched once it scrolls into view. */
export function Children({ parent, rowKey, relation, model, conditions }: ChildrenProps) {
  const trpc = useTRPC();
  const [ref, seen] = useSeen();
  const { data: page, error } = useQuery(
    trpc.rows.page.queryOptions({ model, conditions, size: FIRST_ROWS }, { ...abortable, enabled: seen }),
  );
  const { byName } = useCatalog();
  const known = parent.relations.find(({ name }) => name === relation);
  const hops = known?.hops;
  const [pivot, far] = [byName.get(hops?.[0].model ?? ''), byName.get(model)];
  const counter = useCount(model, conditions, page);
  const aside = (
    <>
      {relation !== model && <span className="truncate text-xs text-faint">in {model}</span>}
      <RowCount {...counter} />
      {known?.constraint?.understood === false && (
        <Badge tone="warning" title={known.constraint.code}>
          constraint not applied
        </Badge>
      )}
      <span className="flex-1" />
      {known?.kind === 'belongsToMany' && !known.constraint && rowKey && pivot && far && (
        <LinkButtons owner={parent.name} relation={known} {...{ rowKey, pivot, far, conditions }} />
      )}
      <Link
        href={browseUrl({ model, where: conditions })}
        aria-label={`View all ${relation}`}
        className={buttonClass({ variant: 'ghost', size: 'sm' })}
      >
        View all
        <ArrowRight />
      </Link>
    </>
  );
  return (
    <Section ref={ref} title={relation} aside={aside}>
      {known?.constraint?.understood !== false && <ReadWarnings warnings={page?.warnings} />}
      {error ? (
        <Notice>{readError(error).message}</Notice>
      ) : !page ? (
        <div className="flex h-48 rounded-lg border">{seen && <LoadingState />}</div>
      ) : page.rows.length === 0 ? (
        <hr className="border-dashed" />
      ) : (
        <ModelGrid
          model={model}
          label={`First rows of ${relation}`}
          editable
          // The column that points back at the record would say the same in every row.
          without={hops?.length === 1 ? hops[0].to : undefined}
          columns={page.columns}
          rows={page.rows}
          className="rounded-lg border"
        />
      )}
    </Section>
  );
}
