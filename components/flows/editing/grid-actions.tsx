import { ArchiveRestore, CircleSlash, CopyPlus, Pencil, Plus, RotateCcw, Trash2, Undo2, X } from 'lucide-react';
import { Button } from '../../kit/ui/button';
import { countOf } from '../../kit/ui/format';
import { Kbd } from '../../kit/ui/kbd';
import { MenuItem, MenuSeparator } from '../../kit/ui/menu';
import { useGrid } from '../../widgets/grid/control';
import { ActionMenu } from '../actions/action-menu';
import { useGridCommands, type EditedGrid, type GridCommands } from './use-grid-commands';
import { useReadOnlyReason } from './use-read-only';

function rowActions({ duplicate, restore, remove, destroy, revertRows }: GridCommands) {
  return [
    { command: duplicate, verb: 'Duplicate', icon: <CopyPlus />, keys: 'Mod+D' },
    { command: revertRows, verb: 'Revert', icon: <Undo2 /> },
    { command: restore, verb: 'Restore', icon: <ArchiveRestore /> },
    { command: remove, verb: 'Delete', icon: <Trash2 />, keys: 'Mod+⌫', danger: true },
    { command: destroy, verb: 'Delete', after: ' permanently…', icon: <X />, danger: true },
  ].flatMap(({ command, verb, after = '', ...action }) =>
    command
      ? {
          ...action,
          run: command.run,
          label: `${verb} ${command.count === 1 ? 'row' : countOf(command.count, 'row')}${after}`,
          // Beside "Delete", it is left to the menu.
          rare: command === destroy && remove !== undefined,
        }
      : [],
  );
}

export function RowButtons({ commands, edited }: { commands: GridCommands; edited: EditedGrid }) {
  const actions = rowActions(commands).filter(({ rare }) => !rare);
  return (
    <>
      {actions.map(({ label, icon, run }) => (
        <Button key={label} variant="ghost" size="sm" title={label} onClick={run}>
          {icon}
          <span className="@max-7xl:sr-only">{label}</span>
        </Button>
      ))}
      {commands.add && (
        <Button variant="ghost" size="sm" onClick={commands.add}>
          <Plus />
          Add row
        </Button>
      )}
      {edited.query && <ActionMenu model={edited.model} query={edited.query} />}
    </>
  );
}

/** The editing part of a cell's menu. */
export function EditItems(edited: EditedGrid) {
  const { editor, selection } = useGrid();
  const commands = useGridCommands(edited);
  const readOnly = useReadOnlyReason(edited.model);
  const { selected, fill, revertCells } = commands;
  const actions = rowActions(commands);
  if (readOnly || !selection || actions.length === 0) return null;
  return (
    <>
      {selected.length > 0 && (
        <>
          <MenuSeparator />
          <MenuItem
            icon={<Pencil />}
            hint={<Kbd>Enter</Kbd>}
            onSelect={() => editor.current?.activate(selection.focus)}
          >
            Edit
          </MenuItem>
        </>
      )}
      {selected.some(({ nullable }) => nullable) && (
        <MenuItem icon={<CircleSlash />} onSelect={() => fill(({ nullable }) => (nullable ? null : undefined))}>
          Set to NULL
        </MenuItem>
      )}
      {selected.some((column) => column.default !== null) && (
        <MenuItem
          icon={<RotateCcw />}
          onSelect={() => fill((column) => (column.default === null ? undefined : { default: true }))}
        >
          Set to default
        </MenuItem>
      )}
      {revertCells && (
        <MenuItem icon={<Undo2 />} onSelect={revertCells.run}>
          Revert value
        </MenuItem>
      )}
      <MenuSeparator />
      {actions.map(({ label, icon, keys, danger, run }) => (
        <MenuItem key={label} {...{ icon, danger }} hint={keys && <Kbd>{keys}</Kbd>} onSelect={run}>
          {label}
        </MenuItem>
      ))}
    </>
  );
}
