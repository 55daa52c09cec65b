import clsx from 'clsx';
import { FileKey, SearchX } from 'lucide-react';
import { Fragment, useState } from 'react';
import type { Edit, ItemName } from '@/server/features/env/edit-schema';
import type { EnvDraftView } from '@/server/features/env/editor';
import type { EntryRow, EnvRow } from '@/server/features/env/rows';
import { Button } from '../../kit/ui/button';
import { formatCount } from '../../kit/ui/format';
import { matchScore } from '../../kit/ui/match';
import { EmptyState } from '../../kit/ui/states';
import { EntryForm } from './entry-form';
import { EntryLine, LineNumber } from './entry-line';
import type { EnvFile } from './use-env-file';

const ROWS_AT_A_TIME = 500;

/** The open form: on an item, for a new key after one, or for a new key at the end. */
export type Editing = { item?: ItemName; after?: ItemName; focus?: 'key' } | null;

interface EnvTableProps {
  env: EnvFile;
  view: EnvDraftView;
  search: string;
  editing: Editing;
  onEditing: (editing: Editing) => void;
  onEdit: (edits: Edit[]) => void;
}

const textOf = (row: EnvRow) =>
  row.kind === 'entry' ? `${row.key} ${row.value} ${row.resolved ?? ''} ${row.comment}` : row.text;
const is = (row: EntryRow, item: ItemName | undefined) => row.key === item?.key && row.nth === item.nth;

export function EnvTable({ env, view, search, editing, onEditing, onEdit }: EnvTableProps) {
  const [limit, setLimit] = useState(ROWS_AT_A_TIME);
  const locked = view.readOnly !== null;
  const found = view.groups.flat().filter((row) => matchScore(textOf(row), search) > 0);
  const shown = new Set(found.slice(0, limit));
  const groups = view.groups.map((rows) => rows.filter((row) => shown.has(row))).filter((rows) => rows.length > 0);
  const warnings = new Map(view.warnings.map((warning) => [warning.line, warning]));
  const appending = editing && !editing.item && !editing.after;
  const form = (row?: EntryRow) => (
    <tr>
      <td colSpan={4} className="border-y bg-subtle">
        <EntryForm
          env={env}
          view={view}
          row={row}
          after={editing?.after}
          focus={editing?.focus}
          onClose={() => onEditing(null)}
        />
      </td>
    </tr>
  );

  if (groups.length === 0 && !appending) {
    return view.groups.length > 0 ? (
      <EmptyState icon={<SearchX />} title="Nothing matches">
        Masked values are not searched.
      </EmptyState>
    ) : (
      <EmptyState
        icon={<FileKey />}
        title={view.exists ? `${view.file} is empty` : `There is no ${view.file} yet`}
        action={
          <Button variant="primary" disabled={locked} onClick={() => onEditing({})}>
            Add the first key
          </Button>
        }
      >
        {!view.exists && 'It is created when you save its first key.'}
      </EmptyState>
    );
  }
  return (
    <div className="relative min-h-0 flex-1 overflow-y-auto pb-16">
      <table aria-label={`Keys of ${view.file}`} className="w-full table-fixed text-left">
        <thead className="sticky top-0 z-10 bg-surface text-xs text-faint shadow-[0_1px_0_var(--color-line)] [&_th]:h-8 [&_th]:font-medium">
          <tr>
            <th className="w-12 pr-3 text-right">Line</th>
            <th className="w-[min(19rem,32vw)] px-2">Key</th>
            <th className="px-2">Value</th>
            <th className="w-16">
              <span className="sr-only">Actions</span>
            </th>
          </tr>
        </thead>
        {groups.map((rows, index) => (
          <tbody key={index} className="border-b before:table-row before:h-1 after:table-row after:h-1">
            {rows.map((row) =>
              row.kind === 'entry' ? (
                <Fragment key={`${row.key} ${row.nth}`}>
                  {is(row, editing?.item) ? (
                    form(row)
                  ) : (
                    <EntryLine
                      row={row}
                      warning={warnings.get(row.line)}
                      laravel={view.laravel}
                      locked={locked}
                      reveal={env.reveal}
                      onEditing={onEditing}
                      onEdit={(edit) => onEdit([edit])}
                    />
                  )}
                  {is(row, editing?.after) && form()}
                </Fragment>
              ) : (
                <tr key={row.line} id={`env-line-${row.line}`}>
                  <LineNumber line={row.line} warning={warnings.get(row.line)} />
                  <td
                    colSpan={3}
                    className={clsx(
                      'h-6 px-2 text-xs break-words',
                      row.kind === 'text' ? 'font-mono text-danger' : 'text-faint',
                    )}
                  >
                    {row.text}
                  </td>
                </tr>
              ),
            )}
          </tbody>
        ))}
        {appending && <tbody>{form()}</tbody>}
      </table>
      {found.length > limit && (
        <Button className="m-3" onClick={() => setLimit(limit + ROWS_AT_A_TIME)}>
          Show more of {formatCount(found.length)} lines
        </Button>
      )}
    </div>
  );
}
