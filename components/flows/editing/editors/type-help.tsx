import { Eye, FileUp, IndentIncrease } from 'lucide-react';
import { useMemo, useRef, useState, type ReactNode } from 'react';
import type { Value } from '@/db/base/values/types';
import type { Column, Model } from '@/db/model/types/types';
import { useCatalog } from '../../../kit/api/use-catalog';
import { Button } from '../../../kit/ui/button';
import { Checkbox } from '../../../kit/ui/checkbox';
import { formatBytes } from '../../../kit/ui/format';
import { Kbd } from '../../../kit/ui/kbd';
import { HtmlPreview } from '../../../widgets/values/html-preview';
import { indentJson } from '../../../widgets/values/indent-json';
import { parentOf } from '../parent';
import { withDay, withTime } from '../state/inputs';
import { ParentPicker } from './parent-picker';

/** As hex it is twice this, which must fit in one request. */
const LARGEST_FILE = 7_000_000;

interface HelpProps {
  model: Model;
  column: Column;
  text: string;
  /** Changes the text, and the edit goes on. */
  onText: (text: string) => void;
  /** Ends the edit with this value. */
  onPick: (value: Value) => void;
  onEnter: () => void;
}

function Strip({ children }: { children: ReactNode }) {
  return <div className="flex items-center gap-1.5 border-t p-1.5 text-xs">{children}</div>;
}

/** What a type offers besides typing. The text stays the value: these only write it. */
export function TypeHelp(props: HelpProps) {
  const { model, column, text, onPick } = props;
  const target = parentOf(model, column.name);
  const parent = useCatalog().byName.get(target?.model ?? '');
  if (target && parent) {
    const isKey = column.kind === 'integer' ? /^-?\d+$/.test(text) : text !== '';
    return (
      <Strip>
        <span data-picker className="flex flex-1 [&>button]:max-w-none">
          <ParentPicker model={parent} column={target.column} value={isKey ? text : null} onPick={onPick} />
        </span>
        <Kbd>↓</Kbd>
      </Strip>
    );
  }
  if (column.cast?.name === 'html') return <Html {...props} />;
  switch (column.kind) {
    case 'set':
      return <Members {...props} />;
    case 'json':
      return <Json {...props} />;
    case 'bytes':
      return <Bytes {...props} />;
    case 'date':
    case 'datetime':
    case 'time':
      return <Moment {...props} />;
    default:
      return null;
  }
}

function Members({ column: { values = [] }, text, onText, onEnter }: HelpProps) {
  const members = text.split(',');
  const toggle = (member: string, on: boolean) =>
    onText(values.filter((each) => (each === member ? on : members.includes(each))).join(','));
  return (
    <div
      role="group"
      aria-label="Members"
      className="max-h-56 overflow-y-auto border-t p-1"
      onKeyDown={({ key }) => key === 'Enter' && onEnter()}
    >
      {values.map((member) => (
        <Checkbox
          key={member}
          checked={members.includes(member)}
          onChange={(on) => toggle(member, on)}
          className="option px-1.5 font-mono text-xs hover:bg-hover"
        >
          {member}
        </Checkbox>
      ))}
    </div>
  );
}

function Json({ text, onText }: HelpProps) {
  const indented = useMemo(() => indentJson(text), [text]);
  if (text === '') return null;
  return (
    <Strip>
      <span role="status" className={`flex-1 pl-1 ${indented === null ? 'text-danger' : 'text-faint'}`}>
        {indented === null ? 'This is not valid JSON' : 'Valid JSON'}
      </span>
      <Button size="sm" disabled={indented === null || indented === text} onClick={() => onText(indented ?? text)}>
        <IndentIncrease />
        Indent
      </Button>
    </Strip>
  );
}

function Html({ text }: HelpProps) {
  const [previewed, preview] = useState(false);
  return (
    <>
      {previewed && <HtmlPreview html={text} className="h-40 border-t" />}
      <Strip>
        <span className="flex-1 pl-1 text-faint">Scripts, styles and frames are taken out when it is saved</span>
        <Button size="sm" aria-pressed={previewed} onClick={() => preview(!previewed)}>
          <Eye />
          Preview
        </Button>
      </Strip>
    </>
  );
}

function Bytes({ text, onPick }: HelpProps) {
  const chooser = useRef<HTMLInputElement>(null);
  const [refusal, refuse] = useState<string>();
  async function take(file: File) {
    if (file.size > LARGEST_FILE) {
      refuse(`A file may have ${formatBytes(LARGEST_FILE)} at most.`);
      return;
    }
    const bytes = new Uint8Array(await file.arrayBuffer());
    onPick(
      `0x${Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0'))
        .join('')
        .toUpperCase()}`,
    );
  }
  const isHex = /^0x[0-9a-f]*$/i.test(text) && text.length % 2 === 0;
  return (
    <Strip>
      <span role="status" className={`flex-1 pl-1 ${refusal ? 'text-danger' : 'text-faint'}`}>
        {refusal ?? (isHex ? formatBytes(text.length / 2 - 1) : 'Write hex, as 0x00FF')}
      </span>
      <Button size="sm" onClick={() => chooser.current?.click()}>
        <FileUp />
        From a file
      </Button>
      <input
        ref={chooser}
        type="file"
        hidden
        onChange={({ target: { files } }) => {
          if (files?.[0]) take(files[0]).catch(() => refuse('The file cannot be read.'));
        }}
      />
    </Strip>
  );
}

/** The pickers deal in text too, so no time zone comes into it. */
function Moment({ column, text, onText, onEnter }: HelpProps) {
  const day = /^(?!0000)\d{4}-\d\d-\d\d/.exec(text)?.[0] ?? '';
  const time = /(?:^|[ T])([0-2]\d:\d\d(?::\d\d)?)/.exec(text)?.[1] ?? '';
  const shared = {
    className: 'field flex-1 font-mono text-xs',
    onKeyDown: ({ key }: { key: string }) => key === 'Enter' && onEnter(),
  };
  return (
    <Strip>
      {column.kind !== 'time' && (
        <input
          type="date"
          aria-label="Day"
          value={day}
          onChange={({ target }) => target.value && onText(withDay(text, target.value, column))}
          {...shared}
        />
      )}
      {column.kind !== 'date' && (
        <input
          type="time"
          step={1}
          aria-label="Time"
          value={time}
          disabled={column.kind === 'datetime' && day === ''}
          onChange={({ target }) => target.value && onText(withTime(text, target.value, column))}
          {...shared}
        />
      )}
    </Strip>
  );
}
