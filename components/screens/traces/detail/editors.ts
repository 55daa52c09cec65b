import { useStored } from '../../../kit/ui/use-stored';

const byPath = (scheme: string) => (file: string, line: number) =>
  `${scheme}://file/${file
    .replace(/^\//, '')
    .split('/')
    .map(encodeURIComponent)
    .join('/')
    .replace(/^(\w)%3A/, '$1:')}:${line}`;
const byQuery = (scheme: string) => (file: string, line: number) =>
  `${scheme}://open?file=${encodeURIComponent(file)}&line=${line}`;

const EDITORS = [
  { value: 'vscode', label: 'VS Code', url: byPath('vscode') },
  { value: 'cursor', label: 'Cursor', url: byPath('cursor') },
  { value: 'zed', label: 'Zed', url: byPath('zed') },
  { value: 'phpstorm', label: 'PhpStorm', url: byQuery('phpstorm') },
  { value: 'webstorm', label: 'WebStorm', url: byQuery('webstorm') },
] as const;

/** The editor that source links open. */
export function useEditor() {
  const [name, choose] = useStored<string>('editor', 'vscode');
  return { editors: EDITORS, editor: EDITORS.find(({ value }) => value === name) ?? EDITORS[0], choose };
}
