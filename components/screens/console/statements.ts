import { ensureSyntaxTree, syntaxTree } from '@codemirror/language';
import type { EditorState } from '@codemirror/state';

export interface TextRange {
  from: number;
  to: number;
}

export function statementsOf(state: EditorState): TextRange[] {
  const tree = ensureSyntaxTree(state, state.doc.length, 200) ?? syntaxTree(state);
  return tree.topNode.getChildren('Statement').filter(({ from, to }) => state.sliceDoc(from, to) !== ';');
}

/** The statement that the cursor is in. Between two, it is the one on the cursor's line, else the one before. */
export function statementAt(state: EditorState, cursor: number): TextRange | undefined {
  const statements = statementsOf(state);
  const line = state.doc.lineAt(cursor);
  return (
    statements.find(({ from, to }) => from <= cursor && cursor <= to) ??
    statements.findLast(({ to }) => to >= line.from && to <= cursor) ??
    statements.findLast(({ from }) => from <= line.to) ??
    statements[0]
  );
}

/** What Run runs: the selection, else the statement at the cursor. */
export function chosenRange(state: EditorState): TextRange | undefined {
  const { main } = state.selection;
  return main.empty ? statementAt(state, main.head) : main;
}
