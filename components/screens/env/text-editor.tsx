import clsx from 'clsx';

const MOST_COLOURED = 2000;

interface TextEditorProps {
  label: string;
  text: string;
  locked: boolean;
  onChange: (text: string) => void;
}

function Coloured({ line }: { line: string }) {
  const [, name, rest] = /^(\s*(?:export )?[\w.-]+\s*=)(.*)$/s.exec(line) ?? [];
  return (
    <div className={clsx('h-5', /^\s*#/.test(line) && 'text-faint')}>
      <span className="text-code-keyword">{name}</span>
      {rest ?? line}
    </div>
  );
}

/** A plain text box over a coloured copy of its text, which also gives it its size. */
export function TextEditor({ label, text, locked, onChange }: TextEditorProps) {
  const lines = text.split('\n');
  return (
    <div className="min-h-0 flex-1 overflow-auto font-mono text-xs leading-5 whitespace-pre">
      <div className="flex min-h-full w-max min-w-full">
        <div
          aria-hidden
          className="sticky left-0 z-10 w-12 shrink-0 border-r bg-subtle py-2 pr-3 text-right text-2xs leading-5 text-faint select-none"
        >
          {lines.map((_, index) => index + 1).join('\n')}
        </div>
        <div className="relative flex-1">
          <div aria-hidden className="py-2 pr-16 pb-16 pl-3">
            {lines.length > MOST_COLOURED ? text : lines.map((line, index) => <Coloured key={index} line={line} />)}
          </div>
          <textarea
            aria-label={label}
            value={text}
            readOnly={locked}
            wrap="off"
            spellCheck={false}
            autoComplete="off"
            autoCapitalize="off"
            onChange={(event) => onChange(event.target.value)}
            className="absolute inset-0 size-full resize-none overflow-hidden py-2 pl-3 text-transparent caret-ink outline-none selection:bg-accent-solid/25"
          />
        </div>
      </div>
    </div>
  );
}
