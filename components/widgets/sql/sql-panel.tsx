import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { FoldVertical, UnfoldVertical } from 'lucide-react';
import { useLayoutEffect, useRef, type ReactNode } from 'react';
import type { Value } from '@/db/base/values/types';
import type { Model } from '@/db/model/types/types';
import { readError } from '../../kit/api/read-error';
import { useTRPC } from '../../kit/api/trpc';
import type { Params } from '../../kit/navigation/urls';
import { CopyButton } from '../../kit/ui/copy-button';
import { IconButton } from '../../kit/ui/icon-button';
import { Segmented } from '../../kit/ui/segmented';
import { LoadingState } from '../../kit/ui/states';
import { useStored } from '../../kit/ui/use-stored';
import { CopyMenu } from './copy-menu';
import { foldColumns } from './fold-columns';
import { SqlText } from './sql-text';

interface SqlPanelProps {
  model: Model;
  /** The condition document, as JSON text. */
  conditions: string;
  params?: Params;
  /** The page that the grid shows. */
  size: number;
  cursor?: string | null;
  last?: boolean;
}

const FORMS = [
  { value: 'inlined', label: 'With values' },
  { value: 'bound', label: 'Placeholders' },
] as const;
const MOST_LISTED = 200;

/** The statement behind the grid's page. */
export function SqlPanel({ model, conditions, params, size, cursor, last }: SqlPanelProps) {
  const [form, setForm] = useStored<'inlined' | 'bound'>('sql-form', 'inlined');
  const input = { model: model.name, conditions, params, size, cursor: cursor ?? undefined, last };
  const { data, error, isPlaceholderData } = useQuery(
    useTRPC().rows.sql.queryOptions(input, { placeholderData: keepPreviousData }),
  );
  const shown = error ? undefined : data;
  const sql = form === 'bound' ? shown?.text : shown?.inlined;
  const isCurrent = sql !== undefined && !isPlaceholderData;
  const [unfolded, setUnfolded] = useStored('sql-unfolded', false);
  const folded = sql && foldColumns(sql);
  return (
    <section aria-label="SQL" aria-busy={!error && !isCurrent} className="flex min-h-0 min-w-0 flex-1 flex-col gap-1.5">
      <div className="flex items-center gap-0.5">
        <Segmented
          size="sm"
          label="Form of the SQL"
          options={FORMS}
          value={form}
          onChange={setForm}
          className="mr-auto"
        />
        {folded && (
          <IconButton
            size="sm"
            label={unfolded ? 'Fold the SELECT list' : 'Unfold the SELECT list'}
            onClick={() => setUnfolded(!unfolded)}
          >
            {unfolded ? <FoldVertical /> : <UnfoldVertical />}
          </IconButton>
        )}
        <CopyMenu model={model} conditions={conditions} params={params} sql={isCurrent ? shown?.inlined : undefined} />
        <CopyButton
          size="sm"
          label="Copy SQL"
          text={sql ?? ''}
          disabled={!isCurrent}
          className="disabled:opacity-100"
        />
      </div>
      {error ? (
        <p className="text-xs break-words text-faint">No statement. {readError(error).message}</p>
      ) : sql === undefined ? (
        <LoadingState />
      ) : (
        <Statement sql={folded && !unfolded ? folded : sql}>
          {form === 'bound' && shown && shown.values.length > 0 && <BoundValues values={shown.values} />}
        </Statement>
      )}
    </section>
  );
}

/** Scrolls to what has just changed, and at first past a list of columns that would hide the rest. */
function Statement({ sql, children }: { sql: string; children: ReactNode }) {
  const scroller = useRef<HTMLDivElement>(null);
  const before = useRef<string[]>(null);
  useLayoutEffect(() => {
    const [lines, old, box] = [sql.split('\n'), before.current, scroller.current];
    before.current = lines;
    const wanted = lines.findIndex((line, index) => (old ? line !== old[index] : line.startsWith('WHERE')));
    const line = box?.querySelectorAll<HTMLElement>('code > span')[wanted];
    if (!box || !line) return;
    const isSeen =
      line.offsetTop >= box.scrollTop && line.offsetTop + line.offsetHeight <= box.scrollTop + box.clientHeight;
    if (!isSeen) box.scrollTop = (line.previousElementSibling as HTMLElement | null)?.offsetTop ?? 0;
  }, [sql]);
  return (
    <div
      ref={scroller}
      role="group"
      aria-label="Statement"
      tabIndex={0}
      className="relative min-h-0 flex-1 overflow-y-auto rounded-sm"
    >
      <SqlText sql={sql} />
      {children}
    </div>
  );
}

function BoundValues({ values }: { values: Value[] }) {
  return (
    <ol aria-label="Bound values" className="mt-2 flex flex-wrap gap-x-4 border-t pt-1.5 font-mono text-xs leading-5">
      {values.slice(0, MOST_LISTED).map((value, index) => (
        <li key={index} className="flex min-w-0 gap-1.5">
          <span aria-hidden className="text-faint select-none">
            {index + 1}
          </span>
          <span
            className={
              typeof value === 'string' ? 'wrap-anywhere whitespace-pre-wrap text-code-string' : 'text-code-number'
            }
          >
            {value === null ? 'NULL' : JSON.stringify(value)}
          </span>
        </li>
      ))}
      {values.length > MOST_LISTED && <li className="text-faint">and {values.length - MOST_LISTED} more</li>}
    </ol>
  );
}
