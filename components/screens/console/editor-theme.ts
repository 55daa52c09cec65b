import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { EditorView } from '@codemirror/view';
import { tags } from '@lezer/highlight';

const colour = (name: string) => `var(--color-${name})`;

const colours = HighlightStyle.define([
  { tag: [tags.keyword, tags.typeName, tags.null, tags.bool], color: colour('code-keyword') },
  { tag: tags.string, color: colour('code-string') },
  { tag: tags.special(tags.string), color: colour('ink') },
  { tag: tags.number, color: colour('code-number') },
  { tag: tags.comment, color: colour('faint'), fontStyle: 'italic' },
]);

const frame = EditorView.theme({
  '&': { height: '100%', fontSize: 'var(--text-sm)' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'var(--font-mono)', lineHeight: '22px' },
  '.cm-content': { padding: '10px 0', caretColor: colour('ink') },
  '.cm-line': { padding: '0 16px 0 10px' },
  '.cm-placeholder': { color: colour('faint') },
  '.cm-gutters': { background: colour('subtle'), color: colour('faint'), borderColor: colour('line') },
  '.cm-lineNumbers .cm-gutterElement': { minWidth: '41px', padding: '0 10px', fontSize: 'var(--text-xs)' },
  '.cm-current-statement': { boxShadow: `inset 2px 0 ${colour('accent')}` },
  '.cm-fault': {
    background: colour('danger-soft'),
    textDecoration: `underline wavy ${colour('danger')}`,
    textUnderlineOffset: '4px',
  },
  '&.cm-focused .cm-matchingBracket': { background: colour('pressed') },
  '.cm-tooltip': {
    border: `1px solid ${colour('line-strong')}`,
    borderRadius: '8px',
    background: colour('raised'),
    boxShadow: 'var(--shadow-float)',
  },
  '.cm-tooltip.cm-tooltip-autocomplete > ul': { padding: '4px', maxHeight: '216px', fontFamily: 'var(--font-mono)' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li': {
    display: 'flex',
    justifyContent: 'space-between',
    gap: '24px',
    padding: '0 8px',
    borderRadius: '6px',
    fontSize: 'var(--text-xs)',
    lineHeight: '26px',
  },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li[aria-selected]': {
    background: colour('pressed'),
    color: colour('ink'),
  },
  '.cm-completionMatchedText': { textDecoration: 'none', color: colour('accent'), fontWeight: '600' },
  '.cm-completionDetail': { color: colour('faint'), fontStyle: 'normal', fontSize: 'var(--text-2xs)' },
});

export const editorTheme = [frame, syntaxHighlighting(colours)];
