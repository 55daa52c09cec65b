import { Eye } from 'lucide-react';
import { useEffect, useRef, useState, type KeyboardEvent } from 'react';
import type { Edit, ItemName } from '@/server/features/env/edit-schema';
import type { EnvDraftView } from '@/server/features/env/editor';
import type { EntryRow } from '@/server/features/env/rows';
import { readError } from '../../kit/api/read-error';
import { Button } from '../../kit/ui/button';
import { Checkbox } from '../../kit/ui/checkbox';
import { Input } from '../../kit/ui/input';
import { Notice } from '../../kit/ui/states';
import { isLaravelWord } from './laravel-word';
import type { EnvFile } from './use-env-file';

interface EntryFormProps {
  env: EnvFile;
  view: EnvDraftView;
  /** None for a new key. */
  row: EntryRow | undefined;
  after: ItemName | undefined;
  focus: 'key' | undefined;
  onClose: () => void;
}

const REFERENCES = { php: /\$\{([\w.]+)\}/, expand: /\$\{?([A-Za-z_]\w*)\}?/, node: undefined };

export function EntryForm({ env, view, row, after, focus, onClose }: EntryFormProps) {
  const [key, setKey] = useState(row?.key ?? '');
  /** Null stands for a secret that has been neither revealed nor replaced. A mask is never put in the box. */
  const [original, setOriginal] = useState(row?.masked ? null : (row?.value ?? ''));
  const [value, setValue] = useState(original);
  const [chosenTemplate, setTemplate] = useState<boolean | undefined>(row?.template || undefined);
  const [asText, setAsText] = useState(row?.asText ?? false);
  const [error, setError] = useState<string | null>(null);
  const [busy, setBusy] = useState(false);
  const keyBox = useRef<HTMLInputElement>(null);
  const valueBox = useRef<HTMLTextAreaElement>(null);
  const startsOnKey = !row || focus === 'key';
  useEffect(() => {
    const box = (startsOnKey ? keyBox : valueBox).current;
    box?.focus();
    box?.select();
    // A menu that opened the form gives the focus back to its own button a moment later.
    const timer = setTimeout(() => box?.form?.contains(document.activeElement) || box?.focus(), 50);
    return () => clearTimeout(timer);
  }, [startsOnKey]);

  const reference = REFERENCES[view.dialect]?.exec(value ?? '');
  // `${APP_URL}/login` is most likely a reference, and `pa$word` is not.
  const meant =
    value !== original &&
    view.groups.flat().some((other) => 'key' in other && reference?.[0].startsWith('${') && other.key === reference[1]);
  const template = chosenTemplate ?? meant;
  const item = row && { key: row.key, nth: row.nth };
  const fail = (thrown: unknown) => {
    setError(readError(thrown).message);
    setBusy(false);
  };

  function close(focused: string) {
    onClose();
    requestAnimationFrame(() => {
      if (document.activeElement !== document.body) return;
      document.querySelector<HTMLElement>(`[data-edits="${CSS.escape(focused)}"]`)?.focus();
    });
  }
  const cancel = () => close(`${row?.key} ${row?.nth}`);

  function submit() {
    const name = key.trim();
    const typed = { value: value ?? '', template, asText };
    const edits: Edit[] = item
      ? []
      : [{ kind: 'add', key: name, after: after && { key: after.key, nth: after.nth }, ...typed }];
    const same = value === original && template === row?.template && asText === row.asText;
    // A line that is warned of is written anew even so, which quotes it properly.
    const faulty = view.warnings.some(
      ({ line, kind }) => line === row?.line && ['rejected', 'unclosed'].includes(kind),
    );
    if (item && value !== null && (!same || faulty)) edits.push({ kind: 'set', item, ...typed });
    if (item && name !== item.key) edits.push({ kind: 'rename', item, key: name });
    if (edits.length === 0) {
      cancel();
      return;
    }
    setBusy(true);
    env.stage(edits).then(() => close(`${name} ${name === row?.key ? row.nth : 0}`), fail);
  }

  function onKeyDown(event: KeyboardEvent<HTMLFormElement>) {
    if (event.key === 'Escape') cancel();
    const enter = event.key === 'Enter' && !event.shiftKey && event.target === valueBox.current;
    const review = event.key === 's' && (event.metaKey || event.ctrlKey);
    if (!(enter || review) || event.nativeEvent.isComposing) return;
    event.preventDefault();
    event.stopPropagation();
    event.currentTarget.requestSubmit();
  }

  function reveal(secret: ItemName) {
    env.reveal(secret).then((real) => {
      setOriginal(real.value);
      setValue(real.value);
      valueBox.current?.focus();
    }, fail);
  }

  return (
    <form
      aria-label={row ? `Edit ${row.key}` : 'New key'}
      onKeyDown={onKeyDown}
      onSubmit={(event) => {
        event.preventDefault();
        if (!busy) submit();
      }}
      className="grid grid-cols-[min(19rem,32vw)_1fr] gap-y-2 py-2 pr-2 pl-12"
    >
      <Input
        ref={keyBox}
        mono
        required
        aria-label="Key"
        placeholder="NAME"
        value={key}
        onChange={(event) => setKey(event.target.value)}
        className="mr-2"
      />
      <textarea
        ref={valueBox}
        aria-label="Value"
        rows={1}
        spellCheck={false}
        autoComplete="off"
        placeholder={value === null ? 'Hidden. Type a new value to replace it' : 'Empty'}
        value={value ?? ''}
        onChange={(event) => setValue(event.target.value)}
        className="field field-sizing-content h-auto max-h-60 min-h-7 resize-none py-[5px] font-mono text-xs"
      />
      <div className="col-start-2 flex flex-wrap items-center gap-2 text-xs">
        {item && value === null && (
          <Button size="sm" onClick={() => reveal(item)}>
            <Eye />
            Reveal to edit
          </Button>
        )}
        {reference ? (
          <Checkbox checked={template} onChange={setTemplate}>
            <span>
              <code>{reference[0]}</code> refers to another key
            </span>
          </Checkbox>
        ) : view.laravel && isLaravelWord(value ?? '') ? (
          <Checkbox checked={asText} onChange={setAsText}>
            <span>
              Laravel converts <code>{value}</code>. Keep it as text
            </span>
          </Checkbox>
        ) : (
          <span className="text-faint">No quotes needed. Shift+Enter adds a line.</span>
        )}
        <Button size="sm" variant="ghost" className="ml-auto" onClick={cancel}>
          Cancel
        </Button>
        <Button size="sm" variant="primary" type="submit">
          {row ? 'Done' : 'Add'}
        </Button>
      </div>
      {error && <Notice className="col-span-2">{error}</Notice>}
    </form>
  );
}
