import { useVirtualizer } from '@tanstack/react-virtual';
import clsx from 'clsx';
import { FoldVertical, UnfoldVertical } from 'lucide-react';
import { useCallback, useEffect, useEffectEvent, useMemo, useRef, useState, type KeyboardEvent } from 'react';
import type { TraceView } from '@/server/services/traces/views';
import { countOf } from '../../../kit/ui/format';
import { IconButton } from '../../../kit/ui/icon-button';
import { formatTime } from '../labels';
import { stepOf } from '../steps';
import { ticksOf, visibleRows } from './rows';
import { COLUMNS, ROW_HEIGHT, SpanRow } from './span-row';

/** With more spans than this, the waterfall starts with most of the room. */
const LONG_TRACE = 100;

interface WaterfallProps {
  trace: TraceView;
  chosen: string | undefined;
  onChoose: (spanId: string) => void;
}

/** The spans over time. Only the rows in sight are rendered. */
export function Waterfall({ trace: { spans, warnings, milliseconds }, chosen, onChoose }: WaterfallProps) {
  const scroller = useRef<HTMLDivElement>(null);
  const [folded, setFolded] = useState<ReadonlySet<string>>(new Set());
  const [chosenTall, setTall] = useState<boolean>();
  const tall = chosenTall ?? spans.length > LONG_TRACE;
  const rows = useMemo(() => visibleRows(spans, folded), [spans, folded]);
  const repeats = useMemo(
    () => new Map(warnings.flatMap(({ kind, spanIds }) => spanIds.map((id) => [id, kind] as const))),
    [warnings],
  );
  const at = useMemo(() => rows.findIndex(({ span }) => span.id === chosen), [rows, chosen]);
  const window = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 12,
  });
  const items = window.getVirtualItems();

  const fold = useCallback((id: string) => {
    setFolded((before) => new Set(before.has(id) ? [...before].filter((other) => other !== id) : [...before, id]));
  }, []);
  const showChosen = useEffectEvent(() => at >= 0 && window.scrollToIndex(at));
  useEffect(() => void showChosen(), [chosen]);

  function onKeyDown(event: KeyboardEvent) {
    const row = rows[at];
    if (row && row.open !== null && event.key === (row.open ? 'ArrowLeft' : 'ArrowRight')) {
      fold(row.span.id);
      return;
    }
    const parent = () => rows.findLast(({ span }, index) => index < at && span.depth < (row?.span.depth ?? 0));
    const next = event.key === 'ArrowLeft' ? parent() : rows[stepOf(event, at, rows.length)];
    if (next) onChoose(next.span.id);
  }

  return (
    <div className={clsx('flex shrink-0 flex-col border-b', tall ? 'max-h-[62%]' : 'max-h-[34%]')}>
      <div
        className={clsx(
          COLUMNS,
          'h-7 shrink-0 items-center overflow-hidden border-b bg-subtle text-xs text-faint [scrollbar-gutter:stable]',
        )}
      >
        <span className="flex items-center gap-1 pl-1 font-medium">
          {countOf(spans.length, 'span')}
          {spans.length > 6 && (
            <IconButton size="sm" label={tall ? 'Show fewer rows' : 'Show more rows'} onClick={() => setTall(!tall)}>
              {tall ? <FoldVertical /> : <UnfoldVertical />}
            </IconButton>
          )}
        </span>
        <span className="text-right font-medium">Took</span>
        <div aria-hidden className="relative h-4 text-2xs">
          {ticksOf(milliseconds).map((tick) => (
            <span
              key={tick}
              className="absolute border-l border-line-strong pl-1 whitespace-nowrap"
              style={{ left: `${(tick / milliseconds) * 100}%` }}
            >
              {formatTime(tick)}
            </span>
          ))}
        </div>
      </div>
      <div
        ref={scroller}
        role="tree"
        aria-label="Waterfall"
        aria-activedescendant={items.some(({ index }) => index === at) ? `span-${at}` : undefined}
        tabIndex={0}
        onKeyDown={onKeyDown}
        className="min-h-0 overflow-x-hidden overflow-y-auto [scrollbar-gutter:stable]"
      >
        <div className="relative" style={{ height: rows.length * ROW_HEIGHT }}>
          {items.map(({ index }) => {
            const row = rows[index];
            return (
              row && (
                <SpanRow
                  key={row.span.id}
                  {...row}
                  index={index}
                  total={milliseconds}
                  repeat={repeats.get(row.span.id)}
                  chosen={index === at}
                  onChoose={onChoose}
                  onFold={fold}
                />
              )
            );
          })}
        </div>
      </div>
    </div>
  );
}
