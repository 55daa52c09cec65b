import { StateEffect, StateField } from '@codemirror/state';
import { Decoration, EditorView, type DecorationSet } from '@codemirror/view';
import { statementAt, statementsOf, type TextRange } from './statements';

export const markFault = StateEffect.define<TextRange | null>();

/** Underlines the place of an error until the text is edited. */
const fault = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { effects, docChanged }) {
    const effect = effects.find((one) => one.is(markFault));
    if (!effect) return docChanged ? Decoration.none : marks;
    const range = effect.value;
    return Decoration.set(range ? Decoration.mark({ class: 'cm-fault' }).range(range.from, range.to) : []);
  },
  provide: (field) => EditorView.decorations.from(field),
});

const currentLine = Decoration.line({ class: 'cm-current-statement' });

/** Among several statements, a bar beside the one that Run would run. */
const currentStatement = EditorView.decorations.of(({ state }) => {
  const { empty, head } = state.selection.main;
  const range = empty && statementsOf(state).length > 1 && statementAt(state, head);
  if (!range) return Decoration.none;
  const [first, last] = [state.doc.lineAt(range.from).number, state.doc.lineAt(range.to).number];
  return Decoration.set(
    Array.from({ length: last - first + 1 }, (_, at) => currentLine.range(state.doc.line(first + at).from)),
  );
});

export const editorMarks = [fault, currentStatement];
