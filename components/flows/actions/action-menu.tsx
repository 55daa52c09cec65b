import { ChevronDown, Plus, Zap } from 'lucide-react';
import { useState } from 'react';
import type { Model } from '@/db/model/types/types';
import { readError } from '../../kit/api/read-error';
import { Button } from '../../kit/ui/button';
import { deferred } from '../../kit/ui/deferred';
import { Menu, MenuItem, MenuSeparator } from '../../kit/ui/menu';
import { useGrid } from '../../widgets/grid/control';
import { HEADER, rangeOf } from '../../widgets/grid/selection';
import type { ActionDialogProps } from './action-dialog';
import { useActions, type ListedAction } from './use-actions';

const ActionDialog = deferred(async () => (await import('./action-dialog')).ActionDialog);
const MakeDialog = deferred(async () => (await import('./make-dialog')).MakeDialog);

/** Rendered when the menu opens, so that looking at rows never loads a project's code. */
function Items({ model, onPick }: { model: Model; onPick: (action: ListedAction) => void }) {
  const { data, error } = useActions();
  const own = data?.actions.filter((action) => action.model === model.name) ?? [];
  const note = error ? readError(error).message : data ? `${model.name} has no actions yet` : 'Loading…';
  if (own.length === 0) return <MenuItem disabled>{note}</MenuItem>;
  return own.map((action) => (
    <MenuItem key={action.name} icon={<Zap />} onSelect={() => onPick(action)}>
      {action.title}…
    </MenuItem>
  ));
}

/** A model's actions, in its grid. */
export function ActionMenu({ model, query }: { model: Model; query: ActionDialogProps['query'] }) {
  const { selection, rows } = useGrid();
  const [open, setOpen] = useState<Omit<ActionDialogProps, 'onClose'> | 'new' | null>(null);
  const range = selection && selection.focus.row !== HEADER ? rangeOf(selection) : null;
  const keys = range ? rows.slice(range.top, range.bottom + 1).flatMap(({ key }) => (key ? [key] : [])) : [];
  const close = () => setOpen(null);
  return (
    <>
      <Menu
        align="end"
        trigger={
          <Button variant="ghost" size="sm">
            <Zap />
            Actions
            <ChevronDown />
          </Button>
        }
      >
        <Items model={model} onPick={(action) => setOpen({ action, keys, query })} />
        <MenuSeparator />
        <MenuItem icon={<Plus />} onSelect={() => setOpen('new')}>
          New action…
        </MenuItem>
      </Menu>
      {open === 'new' ? (
        <MakeDialog kind="action" model={model.name} onClose={close} />
      ) : (
        open && <ActionDialog {...open} onClose={close} />
      )}
    </>
  );
}
