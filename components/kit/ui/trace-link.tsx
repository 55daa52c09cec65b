import clsx from 'clsx';
import { Activity } from 'lucide-react';
import { traceIdOf } from '../api/trace-ids';
import { Link } from '../navigation/link';
import { buttonClass } from './button';

interface TraceLinkProps {
  /** What a query or mutation returned or threw, as it came. */
  of?: unknown;
  /** Or the id itself, such as a job's `traceId`. */
  id?: string | null;
  className?: string;
}

/** Leads to the trace of a result or an error. It is nothing where there is none. */
export function TraceLink({ of, id = traceIdOf(of), className }: TraceLinkProps) {
  if (!id) return null;
  return (
    <Link
      href={`/traces?source=rowsmith&trace=${id}`}
      className={clsx(buttonClass({ variant: 'ghost', size: 'sm' }), className)}
    >
      <Activity />
      Trace
    </Link>
  );
}
