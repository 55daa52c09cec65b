import type { Model } from '@/db/model/types/types';
import type { Input } from '@/db/write/batch/types';
import { useHoldDatabase } from '../../kit/api/shown-database';
import type { Chord } from '../../widgets/grid/selection';
import { isWhole } from '../../widgets/values/grid-value';
import { ValueEditor, type ValueEditorProps } from './editors/value-editor';
import { writableColumn } from './state/inputs';
import { isDefault } from './state/overlay';
import { idOf, setCells, setLink, type Target } from './state/staged-rows';
import { staged } from './state/store';
import { useParentFinder } from './use-parent-finder';
import { useValueLoader } from './use-value-loader';

interface CellEditorProps extends Target, Pick<ValueEditorProps, 'rect' | 'typed' | 'onLeave'> {
  model: Model;
  /** The cell's place in `columns`. */
  index: number;
  onClose: (chord?: Chord) => void;
}

/** Edits one value of a row on screen, and stages the result. */
export function CellEditor({ model, row, columns, index, onClose, ...props }: CellEditorProps) {
  useHoldDatabase();
  const findParent = useParentFinder(model);
  const loader = useValueLoader(model.name);
  const shown = columns[index];
  const column = shown && writableColumn(model, shown);
  if (!column) return null;
  const { name } = column;
  const mark = row.staged?.marks[index];
  const present = row.values[index] ?? null;
  const value = mark?.placeholder ? undefined : isWhole(present) ? present : (loader(row, shown) ?? undefined);

  async function nameParent(input: Input) {
    const link = isDefault(input) ? null : await findParent(name, input);
    if (link) staged.annotate(model.name, (stagedRows) => setLink(stagedRows, idOf(row), name, input, link));
  }

  return (
    <ValueEditor
      {...{ model, column, value }}
      {...props}
      problem={mark?.problem}
      onDone={(input, chord) => {
        if (input !== undefined) {
          staged.stage(model.name, (stagedRows) =>
            setCells(stagedRows, [{ row, columns, values: new Map([[name, input]]) }]),
          );
          // A key that cannot be looked up goes without a label, and the plan says what is wrong with it.
          nameParent(input).catch(() => {});
        }
        onClose(chord);
      }}
    />
  );
}
