import { BookmarkPlus, Code, FilePlus, ListFilter, RefreshCw } from 'lucide-react';
import { memo, useState } from 'react';
import type { Model } from '@/db/model/types/types';
import { useReadOnlyReason } from '../../flows/editing/use-read-only';
import { filterSize, trashOf, withTrash } from '../../flows/rows/conditions';
import type { Browse } from '../../flows/rows/use-browse';
import type { BrowseView } from '../../kit/navigation/urls';
import { Button } from '../../kit/ui/button';
import { deferred } from '../../kit/ui/deferred';
import { IconButton } from '../../kit/ui/icon-button';
import { Segmented } from '../../kit/ui/segmented';
import { useStored } from '../../kit/ui/use-stored';
import { ColumnPicker } from './column-picker';
import { ExportMenu } from './export-menu';

const SaveDialog = deferred(async () => (await import('../../flows/saved/save-dialog')).SaveDialog);
const RecordForm = deferred(async () => (await import('../record/record-form')).RecordForm);

/** Whether a panel is open. A saved query is mostly run, not built, so it starts with its form and its rows alone. */
export function usePanel(panel: 'builder' | 'sql', { saved }: BrowseView) {
  return useStored(saved ? `saved-${panel}-open` : `${panel}-open`, !saved);
}

const trashOptions = [
  { value: 'without', label: 'Live' },
  { value: 'with', label: 'All' },
  { value: 'only', label: 'Trashed' },
] as const;

/** What can be done with the query on screen. */
export const Toolbar = memo(function Toolbar({ browse, model }: { browse: Browse; model: Model | undefined }) {
  const { view, query } = browse;
  const [builder, showBuilder] = usePanel('builder', view);
  const [sql, showSql] = usePanel('sql', view);
  const [saving, setSaving] = useState(false);
  const [creating, setCreating] = useState(false);
  const writable = useReadOnlyReason(model) === null;
  const filters = filterSize(view.where);
  // Saving or exporting would run a link's raw SQL without the click that it waits for.
  const waiting = browse.rawSql.waiting.length > 0;
  return (
    <div className="flex items-center gap-1">
      {model?.softDelete && (
        <Segmented
          label="Trash"
          value={trashOf(view.where)}
          options={trashOptions}
          onChange={(trash) => browse.setWhere(withTrash(view.where, trash))}
          className="mr-2"
        />
      )}
      <Button variant="ghost" aria-pressed={builder} onClick={() => showBuilder(!builder)}>
        <ListFilter />
        Filter
        {filters > 0 && (
          <span className="grid h-4 min-w-4 place-items-center rounded-full bg-accent-solid px-1 text-[10px] leading-none text-on-accent">
            {filters}
          </span>
        )}
      </Button>
      <Button variant="ghost" aria-pressed={sql} onClick={() => showSql(!sql)}>
        <Code />
        SQL
      </Button>
      {model && writable && (
        <IconButton label="New record" onClick={() => setCreating(true)}>
          <FilePlus />
        </IconButton>
      )}
      <ColumnPicker model={view.model} columns={query.data?.columns ?? []} />
      <IconButton label="Save for reuse" disabled={!model || waiting} onClick={() => setSaving(true)}>
        <BookmarkPlus />
      </IconButton>
      <ExportMenu
        input={browse.input}
        name={view.saved?.name ?? view.model}
        disabled={waiting || browse.error !== null}
      />
      <IconButton label="Reload rows" onClick={browse.reload}>
        <RefreshCw className={query.isFetching ? 'animate-spin [animation-delay:200ms]' : undefined} />
      </IconButton>
      {creating && model && <RecordForm model={model} onClose={() => setCreating(false)} />}
      {saving && model && <SaveDialog browse={browse} model={model} onClose={() => setSaving(false)} />}
    </div>
  );
});
