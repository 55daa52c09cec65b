import clsx from 'clsx';
import { useMemo, type ComponentProps } from 'react';
import type { EngineName } from '@/db/base/sql/engine-traits';
import { linesOf, tokensOf, type TokenKind } from './tokens';

const COLOURS: Partial<Record<TokenKind, string>> = {
  keyword: 'text-code-keyword',
  string: 'text-code-string',
  number: 'text-code-number',
  placeholder: 'rounded-sm bg-accent-soft text-accent',
  comment: 'text-faint italic',
};

/** Past this many characters the text goes uncoloured, to keep the page quick. */
const MOST_COLOURED = 20_000;
const DEEPEST_HANG = 16;

/** A statement, coloured and otherwise just as it is given. */
export function SqlText({
  sql,
  engine,
  className,
  ...props
}: ComponentProps<'pre'> & { sql: string; engine?: EngineName }) {
  const lines = useMemo(
    () =>
      linesOf([...tokensOf(sql.slice(0, MOST_COLOURED), engine), { kind: 'plain', text: sql.slice(MOST_COLOURED) }]),
    [sql, engine],
  );
  return (
    <pre className={clsx('font-mono text-xs leading-5 wrap-anywhere whitespace-pre-wrap', className)} {...props}>
      <code>
        {lines.map((line, number) => {
          // What wraps hangs under its own line, so the layout still shows in a narrow panel.
          const hang = Math.min(line[0]?.text.search(/[^ ]|$/) ?? 0, DEEPEST_HANG) + 2;
          return (
            <span key={number} className="block" style={{ paddingLeft: `${hang}ch`, textIndent: `-${hang}ch` }}>
              {line.map(({ kind, text }, index) =>
                COLOURS[kind] ? (
                  <span key={index} className={COLOURS[kind]}>
                    {text}
                  </span>
                ) : (
                  text
                ),
              )}
            </span>
          );
        })}
      </code>
    </pre>
  );
}
