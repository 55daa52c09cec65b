import clsx from 'clsx';
import { isLaravelWord } from './laravel-word';

const LONGEST_SHOWN = 2000;

interface EnvValueProps {
  value: string;
  /** Its references are live. */
  template?: boolean;
  /** `true`, `null` and their like are not text. */
  word?: boolean;
  dim?: boolean;
}

export function EnvValue({ value, template, word, dim }: EnvValueProps) {
  if (value === '') return <span className="text-xs text-faint italic">empty</span>;
  const text = value.slice(0, LONGEST_SHOWN).replace(/\r\n?|\n/g, '⏎');
  const parts = template ? text.split(/((?<!\\)\$(?:\{[^{}]*\}|\w+))/) : [text];
  return (
    <span
      className={clsx(
        'overflow-hidden font-mono text-xs text-ellipsis whitespace-pre',
        dim ? 'text-faint' : word && isLaravelWord(value) && 'text-code-number',
      )}
    >
      {parts.map((part, index) => (
        <span key={index} className={clsx(index % 2 === 1 && !dim && 'text-code-keyword')}>
          {part}
        </span>
      ))}
    </span>
  );
}
