import clsx from 'clsx';
import { Expand, Eye, EyeOff, Pencil, Undo2 } from 'lucide-react';
import { useRef, useState } from 'react';
import type { GridColumn, RecordView } from '@/db/base/values/grid-types';
import type { Model } from '@/db/model/types/types';
import { CellEditor } from '../../flows/editing/cell-editor';
import { writableColumn } from '../../flows/editing/state/inputs';
import { overlay } from '../../flows/editing/state/overlay';
import { setCells } from '../../flows/editing/state/staged-rows';
import { staged, useStagedRows } from '../../flows/editing/state/store';
import { isOffered } from '../../flows/editing/state/views';
import { useReadOnlyReason } from '../../flows/editing/use-read-only';
import { useValueLoader } from '../../flows/editing/use-value-loader';
import { keyRoleOf } from '../../flows/rows/model-grid';
import { Button } from '../../kit/ui/button';
import { CopyButton } from '../../kit/ui/copy-button';
import { countOf } from '../../kit/ui/format';
import { IconButton } from '../../kit/ui/icon-button';
import { ColumnIcon, KeyIcon } from '../../widgets/grid/grid-header';
import { markClass, markTitle, STATE_TINTS, type ShownRow } from '../../widgets/grid/marks';
import { isMask, isWhole } from '../../widgets/values/grid-value';
import { ParentChip, Placeholder, ValueText } from '../../widgets/values/value-text';
import { ValueViewer } from '../../widgets/values/value-viewer';

export function Fields({ model, record: { columns, row: stored } }: { model: Model; record: RecordView }) {
  const row: ShownRow = overlay(model, useStagedRows(model.name), { columns, rows: [stored] }, false)[0] ?? stored;
  const { state = 'edit' } = row.staged ?? {};
  const editable = useReadOnlyReason(model) === null && row.key !== null && state !== 'delete';
  const [all, showAll] = useState(false);
  const hidden = columns.filter((column) => column.hidden).length;
  return (
    <>
      <dl
        className={clsx(
          'grid grid-cols-[fit-content(46%)_minmax(0,1fr)] overflow-hidden rounded-lg border',
          STATE_TINTS[state],
        )}
      >
        {columns.map(
          (column, index) =>
            (all || !column.hidden) && (
              <Field key={column.name} {...{ model, row, columns, column, index, editable }} />
            ),
        )}
      </dl>
      {hidden > 0 && (
        <Button variant="ghost" size="sm" aria-expanded={all} onClick={() => showAll(!all)} className="mt-1.5">
          {all ? <EyeOff /> : <Eye />}
          {all ? 'Hide' : 'Show'} {countOf(hidden, 'hidden field')}
        </Button>
      )}
    </>
  );
}

interface FieldProps {
  model: Model;
  row: ShownRow;
  columns: GridColumn[];
  column: GridColumn;
  index: number;
  editable: boolean;
}

function Field({ model, row, columns, column, index, editable }: FieldProps) {
  const loader = useValueLoader(model.name);
  const cell = useRef<HTMLElement>(null);
  const pencil = useRef<HTMLButtonElement>(null);
  const [mode, setMode] = useState<'view' | 'edit' | null>(null);
  const value = row.values[index] ?? null;
  const link = row.links[index];
  const mark = row.staged?.marks[index];
  const role = keyRoleOf(model, column.column);
  const load = isWhole(value) ? () => Promise.resolve(value) : loader(row, column);
  const writable =
    editable && isOffered(model, column.column ?? '', 'edit') ? writableColumn(model, column) : undefined;
  const revert = (name: string) =>
    staged.stage(model.name, (stagedRows) =>
      setCells(stagedRows, [{ row, columns, values: new Map([[name, undefined]]) }]),
    );
  return (
    <div className="group relative col-span-2 grid grid-cols-subgrid items-start border-line-soft not-first:border-t hover:bg-subtle">
      <dt title={column.type} className="flex h-8 min-w-0 items-center gap-2 pr-2.5 pl-3 text-muted">
        {role ? <KeyIcon role={role} /> : <ColumnIcon column={column} className="size-3" />}
        <span className="truncate">{column.name}</span>
      </dt>
      <dd
        ref={cell}
        title={markTitle(mark) ?? row.notes?.[index]}
        onDoubleClick={({ currentTarget, target }) =>
          writable && currentTarget.contains(target as Node) && setMode('edit')
        }
        className={clsx(
          'flex min-h-8 items-center gap-2 py-1.5 pr-3 pl-2.5 font-mono text-xs leading-5 [&>.whitespace-pre]:line-clamp-6 [&>.whitespace-pre]:wrap-anywhere [&>.whitespace-pre]:whitespace-pre-wrap',
          markClass(mark, false, row.notes?.[index]),
        )}
      >
        {mark?.placeholder ? <Placeholder>{mark.placeholder}</Placeholder> : <ValueText value={value} />}
        {link && <ParentChip link={link} className="shrink!" />}
        <span className="absolute top-1 right-1 flex rounded-md bg-subtle opacity-0 group-hover:opacity-100 focus-within:opacity-100">
          {writable && mark?.edited && (
            <IconButton size="sm" label={`Revert ${column.name}`} onClick={() => revert(writable.name)}>
              <Undo2 />
            </IconButton>
          )}
          {value !== null && (
            <IconButton
              size="sm"
              label={`${isMask(value) ? 'Reveal' : 'View'} ${column.name}`}
              onClick={() => setMode('view')}
            >
              {isMask(value) ? <Eye /> : <Expand />}
            </IconButton>
          )}
          {value !== null && load && (
            <CopyButton size="sm" label={`Copy ${column.name}`} text={async () => String((await load()) ?? '')} />
          )}
          {writable && (
            <Button
              ref={pencil}
              variant="ghost"
              square
              size="sm"
              aria-label={`Edit ${column.name}`}
              title="Edit"
              onClick={() => setMode('edit')}
            >
              <Pencil />
            </Button>
          )}
        </span>
        {mode === 'view' && <ValueViewer {...{ column, value, load }} reveal onClose={() => setMode(null)} />}
        {mode === 'edit' && (
          <CellEditor
            {...{ model, row, columns, index }}
            rect={() => cell.current?.getBoundingClientRect() ?? new DOMRect()}
            onClose={() => setMode(null)}
            onLeave={() => pencil.current?.focus()}
          />
        )}
      </dd>
    </div>
  );
}
