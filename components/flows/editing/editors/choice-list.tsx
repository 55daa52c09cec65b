import type { ValueType } from '@/db/base/values/types';

interface Choice {
  text: string;
  hint?: string;
}

export function choicesOf({ kind, flag, values = [] }: ValueType): Choice[] {
  if (kind === 'boolean') return [{ text: 'true' }, { text: 'false' }];
  if (flag)
    return [
      { text: '1', hint: 'true' },
      { text: '0', hint: 'false' },
    ];
  return kind === 'set' ? [] : values.map((text) => ({ text }));
}

/** The choices that begin with what was typed, an exact one first. */
export function matching(choices: Choice[], typed = ''): Choice[] {
  const begins = (text?: string) => text?.toLowerCase().startsWith(typed.toLowerCase());
  return choices
    .filter(({ text, hint }) => begins(text) || begins(hint))
    .sort((a, b) => Number(b.text === typed) - Number(a.text === typed));
}

interface ChoiceListProps {
  id: string;
  choices: Choice[];
  highlighted: string | undefined;
  onPick: (text: string) => void;
}

const keepInView = (option: HTMLElement | null) => option?.scrollIntoView({ block: 'nearest' });

export function ChoiceList({ id, choices, highlighted, onPick }: ChoiceListProps) {
  return (
    <div role="listbox" aria-label="Values" className="max-h-56 overflow-y-auto border-t p-1">
      {choices.map(({ text, hint }, index) => (
        <div
          key={text}
          id={`${id}-${index}`}
          ref={text === highlighted ? keepInView : undefined}
          role="option"
          aria-selected={text === highlighted}
          data-selected={text === highlighted}
          onClick={() => onPick(text)}
          className="option px-1.5 font-mono text-xs hover:bg-hover"
        >
          <span className="flex-1 truncate">{text}</span>
          {hint && <span className="font-sans text-faint">{hint}</span>}
        </div>
      ))}
    </div>
  );
}
