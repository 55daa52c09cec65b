import clsx from 'clsx';
import type { GridValue, Link as ParentLink } from '@/db/base/values/grid-types';
import { Link } from '../../kit/navigation/link';
import { recordUrl } from '../../kit/navigation/urls';
import { Badge } from '../../kit/ui/badge';
import { formatBytes } from '../../kit/ui/format';
import { isMask, isPreview, isWhole } from './grid-value';
import { needsMarks, visibleRuns } from './visible-text';

/** More than the widest column can show. */
const LONGEST = 400;

/** The value's text, if showing it takes nothing more. */
export function bareText(value: GridValue): string | null {
  const text = value !== null && isWhole(value) ? String(value) : '';
  return text === '' || text.length > LONGEST || needsMarks(text) ? null : text;
}

function Line({ text }: { text: string }) {
  return (
    <span className="overflow-hidden text-ellipsis whitespace-pre">
      {visibleRuns(text.length > LONGEST ? `${text.slice(0, LONGEST)}…` : text).map((run, index) =>
        run.mark ? (
          <span key={index} className="rounded-xs bg-hover text-muted">
            {run.text}
          </span>
        ) : (
          run.text
        ),
      )}
    </span>
  );
}

/** A value on one line, inside a flex box. What is not the value itself is never set in the value's type. */
export function ValueText({ value }: { value: GridValue }) {
  if (value === null) return <span className="font-sans text-2xs tracking-wide text-faint italic">NULL</span>;
  if (value === '')
    return (
      <span className="rounded border border-dashed border-line-strong px-1 font-sans text-2xs text-faint">empty</span>
    );
  if (isMask(value))
    return (
      <span role="img" aria-label="Hidden secret" className="text-faint">
        ••••••••
      </span>
    );
  if (!isPreview(value)) return <Line text={String(value)} />;
  return (
    <>
      <Line text={`${value.preview}…`} />
      <Badge className="ml-auto">{formatBytes(value.size)}</Badge>
    </>
  );
}

/** Stands where the database has yet to give a value. */
export function Placeholder({ children }: { children: string }) {
  return <span className="rounded bg-hover px-1 font-sans text-2xs text-muted italic">{children}</span>;
}

/** Follows a foreign key's value, and leads to the row that it points at. */
export function ParentChip({ link, tabIndex, className }: { link: ParentLink; tabIndex?: number; className?: string }) {
  if (link.missing)
    return (
      <Badge tone="warning" title={`There is no such row in ${link.model}`}>
        missing
      </Badge>
    );
  return (
    <Link
      href={recordUrl(link.model, link.route ?? link.key)}
      tabIndex={tabIndex}
      draggable={false}
      title={`Open in ${link.model}`}
      className={clsx('parent-chip', className)}
    >
      {link.label || <span className="sr-only">Open in {link.model}</span>}
    </Link>
  );
}
