import { ChevronFirst, ChevronLast, ChevronLeft, ChevronRight } from 'lucide-react';
import type { Page } from '@/db/base/values/grid-types';
import { PAGE_SIZES } from '../../flows/rows/use-page-request';
import type { BrowseView } from '../../kit/navigation/urls';
import { formatCount } from '../../kit/ui/format';
import { IconButton } from '../../kit/ui/icon-button';
import { Select } from '../../kit/ui/select';

interface PagerProps {
  /** Undefined while it is on its way. */
  page: Page | undefined;
  number: BrowseView['page'];
  size: number;
  onPage: (place: Pick<BrowseView, 'page' | 'cursor'>) => void;
  onSize: (size: number) => void;
}

/**
 * The number of a page's first row. After a jump to the end it is known only with an exact count, and otherwise counts
 * back from the last row, which is -1.
 */
export function firstRowNumber(page: Page, number: number, size: number, total: number | null): number {
  if (page.previous === null) return 1;
  if (number > 0) return (number - 1) * size + 1;
  return (number + 1) * size - page.rows.length + (total === null ? 0 : total + 1);
}

export function Pager({ page, number, size, onPage, onSize }: PagerProps) {
  const { previous = null, next = null } = page ?? {};
  const place =
    page && !previous
      ? 'Page 1'
      : number > 0
        ? `Page ${formatCount(number)}`
        : number === -1
          ? 'Last page'
          : `${formatCount(-number - 1)} before last`;
  // The first page has no cursor, so that it shows rows added since.
  const before =
    number === 2 ? { page: 1, cursor: undefined } : { page: number - 1 || 1, cursor: previous ?? undefined };
  return (
    <nav aria-label="Pages" className="flex shrink-0 items-center gap-0.5">
      <Select
        label="Rows per page"
        value={String(size)}
        options={PAGE_SIZES.map((option) => ({ value: String(option), label: `${option} per page` }))}
        onChange={(value) => onSize(Number(value))}
        className="mr-2 [&>select]:h-6 [&>select]:border-transparent [&>select]:text-xs [&>select]:text-muted [&>select]:shadow-none [&>select]:hover:border-line-strong"
      />
      <IconButton
        label="First page"
        disabled={page ? !previous : number === 1}
        onClick={() => onPage({ page: 1, cursor: undefined })}
      >
        <ChevronFirst />
      </IconButton>
      <IconButton
        label="Previous page"
        disabled={page ? !previous : number === 1}
        onClick={() => previous && onPage(before)}
      >
        <ChevronLeft />
      </IconButton>
      <span className="min-w-16 px-1 text-center text-xs whitespace-nowrap text-muted tabular-nums">{place}</span>
      <IconButton
        label="Next page"
        disabled={page && !next}
        onClick={() => next && onPage({ page: number + 1 || -1, cursor: next })}
      >
        <ChevronRight />
      </IconButton>
      <IconButton label="Last page" disabled={page && !next} onClick={() => onPage({ page: -1, cursor: undefined })}>
        <ChevronLast />
      </IconButton>
    </nav>
  );
}
