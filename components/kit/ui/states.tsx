import clsx from 'clsx';
import { CircleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { traceIdOf } from '../api/trace-ids';
import { Spinner } from './spinner';
import { TraceLink } from './trace-link';

interface StateProps {
  title: string;
  /** Buttons that lead on. */
  action?: ReactNode;
  children?: ReactNode;
}

export function EmptyState({ icon, title, action, children, role }: StateProps & { icon?: ReactNode; role?: 'alert' }) {
  return (
    <div role={role} className="flex flex-1 flex-col items-center justify-center gap-1 p-8 text-center">
      {icon && (
        <div className="mb-2 grid size-9 place-items-center rounded-lg border bg-subtle text-faint [&>svg]:size-4">
          {icon}
        </div>
      )}
      <p className="font-medium">{title}</p>
      {children && <div className="max-w-lg break-words whitespace-pre-line text-muted">{children}</div>}
      {action && <div className="mt-3 flex gap-2">{action}</div>}
    </div>
  );
}

/** Where the children are the message of a failed call, or hold it, the id of that call's trace. */
const traceOfMessage = (children: ReactNode) => [children].flat().map(traceIdOf).find(Boolean);

export function ErrorState({ action, ...props }: StateProps) {
  const traceId = traceOfMessage(props.children);
  const actions = (action || traceId) && (
    <>
      {action}
      <TraceLink id={traceId} className="self-center" />
    </>
  );
  return <EmptyState role="alert" icon={<CircleAlert className="text-danger" />} action={actions} {...props} />;
}

export function LoadingState({ label = 'Loading' }: { label?: string }) {
  return (
    <div className="flex flex-1 animate-late items-center justify-center gap-2 p-8 text-faint">
      <Spinner label={label} />
      <span aria-hidden>{label}…</span>
    </div>
  );
}

/** A line of trouble inside a screen that otherwise works. */
export function Notice({
  tone = 'danger',
  className,
  children,
}: {
  tone?: 'danger' | 'warning';
  className?: string;
  children: ReactNode;
}) {
  return (
    <div
      className={clsx(
        'flex gap-2 rounded-md px-2.5 py-1.5',
        tone === 'danger' ? 'bg-danger-soft text-danger' : 'bg-warning-soft text-warning',
        className,
      )}
    >
      <CircleAlert className="mt-[3px]" />
      <div role={tone === 'danger' ? 'alert' : 'note'} className="min-w-0 flex-1 break-words">
        {children}
      </div>
      <TraceLink id={traceOfMessage(children)} className="-my-0.5 -mr-1.5" />
    </div>
  );
}
