import clsx from 'clsx';
import { ArrowRight, Copy, Ellipsis, Eye, EyeOff, Hash, Pencil, Plus, TextCursorInput, Trash2 } from 'lucide-react';
import { useState } from 'react';
import { toast } from 'sonner';
import type { Edit } from '@/server/features/env/edit-schema';
import type { EntryRow } from '@/server/features/env/rows';
import type { Warning } from '@/server/features/env/warnings';
import { readError } from '../../kit/api/read-error';
import { Badge } from '../../kit/ui/badge';
import { Button } from '../../kit/ui/button';
import { IconButton } from '../../kit/ui/icon-button';
import { Menu, MenuItem, MenuSeparator } from '../../kit/ui/menu';
import type { Editing } from './env-table';
import { EnvValue } from './env-value';
import type { EnvFile } from './use-env-file';
import { WarningIcon } from './warnings';

interface EntryLineProps {
  row: EntryRow;
  warning: Warning | undefined;
  laravel: boolean;
  locked: boolean;
  reveal: EnvFile['reveal'];
  onEditing: (editing: Editing) => void;
  onEdit: (edit: Edit) => void;
}

export function LineNumber({
  line,
  warning,
  unsaved,
}: {
  line: number;
  warning: Warning | undefined;
  unsaved?: boolean;
}) {
  return (
    <td
      title={warning?.message}
      className={clsx('pr-3 font-mono text-2xs text-faint', unsaved && 'shadow-[inset_2px_0_0_var(--color-warning)]')}
    >
      <span className="flex items-center justify-end gap-1">
        {warning && <WarningIcon kind={warning.kind} className="size-3!" />}
        {line}
      </span>
    </td>
  );
}

export function EntryLine({ row, warning, laravel, locked, reveal, onEditing, onEdit }: EntryLineProps) {
  const { key, nth, state, line } = row;
  const item = { key, nth };
  // Tied to the row that was asked about, so that a value which has since changed is masked again.
  const [revealed, setRevealed] = useState<{ row: EntryRow; value: string; resolved: string | null } | null>(null);
  const shown = revealed?.row === row ? revealed : row;
  const secret = row.masked || row.resolved?.includes('••••');
  const fail = (error: unknown) => toast.error(readError(error).message);
  const off = state === 'commented';
  const edit = () => onEditing({ item });
  const copy = async () => {
    const { value, resolved } = await reveal(item);
    await navigator.clipboard.writeText(resolved ?? value);
    toast(`Copied the value of ${key}`);
  };
  const value = (
    <>
      <EnvValue value={shown.value} template={row.template} word={laravel && !row.asText} dim={off || row.overridden} />
      {shown.resolved !== null && shown.resolved !== shown.value && (
        <>
          <ArrowRight aria-label="resolves to" className="size-3! text-faint" />
          <EnvValue value={shown.resolved} dim />
        </>
      )}
      {row.overridden && <Badge>overridden</Badge>}
      <span className="min-w-0 flex-1 truncate text-xs text-faint">{row.comment}</span>
    </>
  );
  const box = 'flex min-h-7 w-full items-center gap-2 rounded-md px-2 text-left';
  return (
    <tr id={`env-line-${line}`} className={clsx('group', row.unsaved ? 'bg-warning-soft' : 'hover:bg-subtle')}>
      <LineNumber line={line} warning={warning} unsaved={row.unsaved} />
      <th
        scope="row"
        title={key}
        className={clsx('truncate px-2 font-mono text-xs', off ? 'font-normal text-faint' : 'font-medium')}
      >
        {off && '# '}
        {key}
      </th>
      <td>
        {locked || off ? (
          <div className={box}>{value}</div>
        ) : (
          <button
            type="button"
            data-edits={`${key} ${nth}`}
            onClick={edit}
            className={clsx(box, 'cursor-text hover:bg-hover')}
          >
            <span className="sr-only">Edit {key}: </span>
            {value}
          </button>
        )}
      </td>
      <td className="pr-2">
        <div className="flex justify-end gap-0.5">
          {secret && (
            <IconButton
              size="sm"
              label={`${shown === row ? 'Reveal' : 'Hide'} ${key}`}
              onClick={() =>
                shown === row
                  ? void reveal(item).then((real) => setRevealed({ row, ...real }), fail)
                  : setRevealed(null)
              }
            >
              {shown === row ? <Eye /> : <EyeOff />}
            </IconButton>
          )}
          <Menu
            align="end"
            trigger={
              <Button
                variant="ghost"
                size="sm"
                square
                aria-label={`Actions for ${key}`}
                className="opacity-40 group-hover:opacity-100 focus-visible:opacity-100 aria-expanded:opacity-100"
              >
                <Ellipsis />
              </Button>
            }
          >
            <MenuItem icon={<Pencil />} disabled={locked || off} onSelect={edit}>
              Edit value
            </MenuItem>
            <MenuItem
              icon={<TextCursorInput />}
              disabled={locked || off}
              onSelect={() => onEditing({ item, focus: 'key' })}
            >
              Rename
            </MenuItem>
            <MenuItem icon={<Copy />} onSelect={() => void copy().catch(fail)}>
              Copy value
            </MenuItem>
            <MenuItem icon={<Plus />} disabled={locked} onSelect={() => onEditing({ after: item })}>
              Add key below
            </MenuItem>
            <MenuSeparator />
            <MenuItem
              icon={<Hash />}
              disabled={locked}
              onSelect={() => onEdit({ kind: off ? 'uncomment' : 'comment', item })}
            >
              {off ? 'Comment back in' : 'Comment out'}
            </MenuItem>
            <MenuItem danger icon={<Trash2 />} disabled={locked} onSelect={() => onEdit({ kind: 'remove', item })}>
              Delete
            </MenuItem>
          </Menu>
        </div>
      </td>
    </tr>
  );
}
