import {
  acceptCompletion,
  autocompletion,
  closeBrackets,
  closeBracketsKeymap,
  closeCompletion,
} from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { bracketMatching } from '@codemirror/language';
import { Compartment } from '@codemirror/state';
import { EditorView, highlightSpecialChars, keymap, lineNumbers, placeholder } from '@codemirror/view';
import { useEffect, useEffectEvent, useImperativeHandle, useRef, type Ref } from 'react';
import type { EngineName } from '@/db/base/sql/engine-traits';
import type { Model } from '@/db/model/types/types';
import { editorMarks, markFault } from './editor-marks';
import { editorTheme } from './editor-theme';
import { sqlLanguage } from './language';
import { chosenRange, type TextRange } from './statements';

export interface Statement {
  text: string;
  /** Where it starts in the editor. */
  from: number;
}

export interface EditorHandle {
  /** The selection, else the statement at the cursor. */
  statement(): Statement | null;
  /** Adds a statement after the others, and puts the cursor in it. */
  append(text: string): void;
  /** Marks a range of a statement, unless that has been edited since, and names the place. */
  point(statement: Statement, range: TextRange): string | null;
}

interface SqlEditorProps {
  ref: Ref<EditorHandle>;
  initial: string;
  engine: EngineName;
  models: Model[];
  onChange: (text: string) => void;
}

const language = new Compartment();

function handleOf(current: () => EditorView | null): EditorHandle {
  return {
    statement() {
      const view = current();
      const range = view && chosenRange(view.state);
      if (!range) return null;
      closeCompletion(view);
      view.dispatch({ effects: markFault.of(null) });
      return { text: view.state.sliceDoc(range.from, range.to), from: range.from };
    },
    append(text) {
      const view = current();
      if (!view) return;
      const kept = view.state.doc.toString().trimEnd();
      // On the last line, a semicolon could end up inside a comment.
      const closing = kept.endsWith(';') ? '' : /(?:--|#).*$/.test(kept) ? '\n;' : ';';
      const insert = kept ? `${closing}\n\n${text}` : text;
      const changes = view.state.changes({ from: kept.length, to: view.state.doc.length, insert });
      view.dispatch({ changes, selection: { anchor: changes.newLength }, scrollIntoView: true });
      view.focus();
    },
    point({ text, from: start }, range) {
      const view = current();
      if (view?.state.sliceDoc(start, start + text.length) !== text) return null;
      const [from, to] = [start + range.from, start + range.to];
      view.dispatch({ effects: [markFault.of({ from, to }), EditorView.scrollIntoView(from)] });
      const line = view.state.doc.lineAt(from);
      return `Line ${line.number}, column ${from - line.from + 1}`;
    },
  };
}

export function SqlEditor({ ref, initial, engine, models, onChange }: SqlEditorProps) {
  const parent = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(null);
  const changed = useEffectEvent(onChange);
  const firstText = useEffectEvent(() => initial);
  useImperativeHandle(ref, () => handleOf(() => view.current), []);

  useEffect(() => {
    const editor = new EditorView({
      parent: parent.current ?? undefined,
      doc: firstText(),
      extensions: [
        language.of([]),
        editorTheme,
        editorMarks,
        lineNumbers(),
        history(),
        highlightSpecialChars(),
        bracketMatching(),
        closeBrackets(),
        autocompletion({ icons: false }),
        placeholder('SELECT …'),
        keymap.of([
          // The screen runs the statement. This keeps the editor from adding a line as well.
          { key: 'Mod-Enter', run: () => true, shift: () => true },
          { key: 'Tab', run: acceptCompletion },
          ...closeBracketsKeymap,
          ...defaultKeymap,
          ...historyKeymap,
        ]),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ 'aria-label': 'SQL', tabindex: '0' }),
        EditorView.updateListener.of(({ docChanged, state }) => docChanged && changed(state.doc.toString())),
      ],
    });
    editor.dispatch({ selection: { anchor: editor.state.doc.length }, scrollIntoView: true });
    editor.focus();
    view.current = editor;
    return () => editor.destroy();
  }, []);

  useEffect(() => {
    view.current?.dispatch({ effects: language.reconfigure(sqlLanguage(engine, models)) });
  }, [engine, models]);

  return <div ref={parent} className="h-full" />;
}
