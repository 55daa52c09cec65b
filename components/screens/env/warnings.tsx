import clsx from 'clsx';
import { CircleAlert, Info, TriangleAlert } from 'lucide-react';
import type { Edit } from '@/server/features/env/edit-schema';
import type { Warning } from '@/server/features/env/warnings';
import { Button } from '../../kit/ui/button';

interface WarningsProps {
  warnings: Warning[];
  locked: boolean;
  onFix: (edits: Edit[], file?: string) => void;
  onReload: () => void;
}

export function WarningIcon({ kind, className }: Pick<Warning, 'kind'> & { className?: string }) {
  if (kind === 'rejected' || kind === 'unclosed') return <CircleAlert className={clsx('text-danger', className)} />;
  if (kind === 'extra') return <Info className={clsx('text-faint', className)} />;
  return <TriangleAlert className={clsx('text-warning', className)} />;
}

function showLine(line: number) {
  const row = document.getElementById(`env-line-${line}`);
  row?.scrollIntoView({ block: 'center' });
  row?.querySelector('button')?.focus();
}

export function Warnings({ warnings, locked, onFix, onReload }: WarningsProps) {
  if (warnings.length === 0) return null;
  return (
    <ul
      aria-label="Warnings"
      tabIndex={0}
      className="max-h-[25vh] shrink-0 overflow-y-auto border-b bg-subtle py-1 pr-2 pl-3"
    >
      {warnings.map(({ kind, line, message, fix }, index) => (
        <li key={index} className="flex items-start gap-2.5 py-0.5">
          <WarningIcon kind={kind} className="mt-[5px]" />
          <span className="min-w-0 py-0.5 break-words text-muted">
            {line !== undefined && (
              <button
                type="button"
                onClick={() => showLine(line)}
                className="mr-1.5 font-medium text-ink hover:underline"
              >
                Line {line}
              </button>
            )}
            {message}
          </span>
          {fix && !locked && (
            <Button size="sm" onClick={() => onFix(fix.edits, fix.file)}>
              {fix.label}
            </Button>
          )}
          {kind === 'cached' && !locked && (
            <Button size="sm" onClick={onReload}>
              Reload it
            </Button>
          )}
        </li>
      ))}
    </ul>
  );
}
