import clsx from 'clsx';
import { ChevronDown, ChevronRight, CircleAlert, Database } from 'lucide-react';
import { memo } from 'react';
import type { Warning } from '@/server/base/stacks/types';
import { Badge } from '../../../kit/ui/badge';
import { formatTime, WARNING_NAMES } from '../labels';
import type { VisibleSpan } from './rows';

export const ROW_HEIGHT = 26;
export const COLUMNS = 'grid grid-cols-[minmax(0,11fr)_4.5rem_minmax(0,7fr)] gap-x-3 px-3';
const DEEPEST_INDENT = 12;

interface SpanRowProps extends VisibleSpan {
  index: number;
  total: number;
  repeat: Warning['kind'] | undefined;
  chosen: boolean;
  onChoose: (id: string) => void;
  onFold: (id: string) => void;
}

export const SpanRow = memo(function SpanRow({
  span,
  open,
  index,
  total,
  repeat,
  chosen,
  onChoose,
  onFold,
}: SpanRowProps) {
  const { id, depth, isStatement, failed, slow } = span;
  const Icon = open === null ? Database : open ? ChevronDown : ChevronRight;
  const share = (milliseconds: number) => `${(milliseconds / (total || 1)) * 100}%`;
  return (
    <div
      id={`span-${index}`}
      role="treeitem"
      aria-level={depth + 1}
      aria-expanded={open ?? undefined}
      aria-selected={chosen}
      onClick={() => onChoose(id)}
      className={clsx(
        COLUMNS,
        'absolute inset-x-0 cursor-default items-center',
        chosen ? 'bg-accent-soft' : 'hover:bg-hover',
      )}
      style={{ top: index * ROW_HEIGHT, height: ROW_HEIGHT }}
    >
      <div className="flex items-center gap-1.5" style={{ paddingLeft: Math.min(depth, DEEPEST_INDENT) * 12 }}>
        <span
          className={clsx(
            'grid size-4 shrink-0 place-items-center rounded text-faint',
            open !== null && 'hover:bg-pressed',
          )}
          onClick={() => open !== null && onFold(id)}
        >
          {open !== null || isStatement ? (
            <Icon className={open === null ? 'size-3!' : undefined} />
          ) : (
            <span className="size-1 rounded-full bg-faint" />
          )}
        </span>
        {failed && <CircleAlert role="img" aria-label="Error" className="text-danger" />}
        <span className={clsx('truncate', isStatement && 'font-mono text-xs')}>{span.label}</span>
        {repeat && <Badge tone="warning">{WARNING_NAMES[repeat]}</Badge>}
        {slow && <Badge tone="warning">Slow</Badge>}
      </div>
      <span className="text-right font-mono text-xs text-muted">{formatTime(span.milliseconds)}</span>
      <div className="relative h-2.5">
        <div
          className={clsx(
            'absolute h-full min-w-0.5 rounded-xs',
            failed ? 'bg-danger' : isStatement ? 'bg-accent-solid' : 'bg-faint/45',
          )}
          style={{ left: share(span.offset), width: share(span.milliseconds) }}
        />
      </div>
    </div>
  );
});
