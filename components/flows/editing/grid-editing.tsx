import { useEffect, useImperativeHandle, useState, type KeyboardEvent } from 'react';
import { createPortal } from 'react-dom';
import { toast } from 'sonner';
import { useGrid } from '../../widgets/grid/control';
import { ownBlock } from '../../widgets/grid/copy-cells';
import type { ShownRow } from '../../widgets/grid/marks';
import { selectCell, type Position } from '../../widgets/grid/selection';
import { CellEditor } from './cell-editor';
import { ParentPicker } from './editors/parent-picker';
import { typedBy } from './editors/typed-key';
import { RowButtons } from './grid-actions';
import { ReadOnlyNote } from './read-only-note';
import { blankOf, writableColumn } from './state/inputs';
import { parseBlock } from './state/paste';
import { staged } from './state/store';
import { isOffered, viewOf } from './state/views';
import { isEditable, useGridCommands, type EditedGrid } from './use-grid-commands';
import { useReadOnlyReason } from './use-read-only';

export { EditItems } from './grid-actions';

/** Makes the grid that it is in editable. Its buttons go in `toolbar`. */
export function GridEditing({ toolbar, ...edited }: EditedGrid & { toolbar?: HTMLElement | null }) {
  const { model, columns } = edited;
  const { editor, ...grid } = useGrid();
  const commands = useGridCommands(edited);
  const readOnly = useReadOnlyReason(model);
  const [open, setOpen] = useState<{ position: Position; row: ShownRow; index: number; typed?: string } | null>(null);

  function refusalAt(position: Position): string | null {
    const [row, placed] = [grid.rows[position.row], grid.columns[position.column]];
    if (readOnly) return readOnly;
    if (!row || !placed || !(row.key ?? row.staged)) return 'These rows are not single records.';
    if (!isEditable(row)) return 'This row is to be deleted.';
    const [column, view] = [writableColumn(model, placed.column), viewOf(row)];
    if (column)
      return isOffered(model, column.name, view)
        ? null
        : `"${placed.column.name}" is not in the ${view} view of ${model.name}.`;
    return placed.column.column === null
      ? `"${placed.column.name}" is not a column of ${model.name}.`
      : `The database computes "${placed.column.name}".`;
  }

  function edit(position: Position, typed?: string): boolean {
    const [row, placed] = [grid.rows[position.row], grid.columns[position.column]];
    if (!row || !placed || refusalAt(position)) return false;
    grid.show(selectCell(position));
    setOpen({ position, row, index: placed.index, typed });
    return true;
  }

  function onKey(event: KeyboardEvent): boolean {
    const mod = event.metaKey || event.ctrlKey;
    const focus = grid.selection?.focus;
    const typed = typedBy(event);
    const clears = event.key === 'Delete' || event.key === 'Backspace';
    if (mod && event.key === 'z') staged.stepBack(model.name);
    else if (!focus || focus.row < 0) return false;
    else if (typed !== undefined || event.key === 'F2') {
      if (!edit(focus, typed)) toast(refusalAt(focus), { id: 'refusal' });
    } else if (!clears && !(mod && event.key === 'd')) return false;
    else if (readOnly) toast(readOnly, { id: 'refusal' });
    else if (!clears) commands.duplicate?.run();
    else if (mod) (commands.remove ?? commands.destroy)?.run();
    else commands.fill(blankOf);
    return true;
  }
  useImperativeHandle(editor, () => ({ activate: edit, onKey }));

  useEffect(() => {
    if (grid.selection) ParentPicker.preload();
  }, [grid.selection]);

  // A paste is sent to the body when the focus is on something that takes no text.
  useEffect(() => {
    const onPaste = (event: ClipboardEvent) => {
      if (document.activeElement !== grid.scroller.current || !event.clipboardData?.types.includes('text/plain'))
        return;
      event.preventDefault();
      const text = event.clipboardData.getData('text/plain');
      if (readOnly) toast(readOnly, { id: 'refusal' });
      else commands.paste(ownBlock(text) ?? parseBlock(text));
    };
    document.addEventListener('paste', onPaste);
    return () => document.removeEventListener('paste', onPaste);
  });

  return (
    <>
      {toolbar &&
        createPortal(
          readOnly ? <ReadOnlyNote reason={readOnly} /> : <RowButtons commands={commands} {...{ edited }} />,
          toolbar,
        )}
      {open && (
        <CellEditor
          key={`${open.position.row},${open.index}`}
          {...{ model, columns }}
          row={open.row}
          index={open.index}
          typed={open.typed}
          rect={() => grid.rectOf(open.position)}
          onClose={(chord) => {
            setOpen(null);
            if (chord) grid.press(chord);
          }}
          onLeave={() => grid.scroller.current?.focus({ preventScroll: true })}
        />
      )}
    </>
  );
}
