import { Lock } from 'lucide-react';

export function ReadOnlyNote({ reason }: { reason: string }) {
  return (
    <span role="note" title={reason} className="flex min-w-0 items-center gap-1.5 px-2 text-xs text-faint">
      <Lock className="size-3" />
      <span className="truncate">{reason}</span>
    </span>
  );
}
