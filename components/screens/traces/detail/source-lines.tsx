import { useQuery } from '@tanstack/react-query';
import clsx from 'clsx';
import { readError } from '../../../kit/api/read-error';
import { useTRPC } from '../../../kit/api/trpc';

/** Strings, comments and the keywords that PHP and JavaScript share: enough to find one's way in ten lines. */
const TOKEN =
  /('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|`[^`]*`)|(\/\/.*|^\s*\/?\*.*)|(?<![\w$.>])(as|async|await|catch|class|const|else|export|fn|for|foreach|function|if|import|let|new|of|private|protected|public|return|static|throw|try|use|while)\b/g;

function coloured(line: string) {
  const parts = [];
  let end = 0;
  for (const { 0: text, 1: string, 2: comment, index } of line.matchAll(TOKEN)) {
    const colour = string ? 'text-code-string' : comment ? 'text-faint italic' : 'text-code-keyword';
    parts.push(
      line.slice(end, index),
      <span key={index} className={colour}>
        {text}
      </span>,
    );
    end = index + text.length;
  }
  return [...parts, line.slice(end)];
}

export function SourceLines({ path, line }: { path: string; line: number }) {
  const trpc = useTRPC();
  const { data, error } = useQuery(trpc.traces.source.queryOptions({ path, line }));
  if (error) return <p className="border-t px-3 py-2 text-xs text-faint">{readError(error).message}</p>;
  if (!data) return <div className="h-36 border-t" />;
  return (
    <pre
      role="group"
      aria-label={`Source of ${path}`}
      tabIndex={0}
      className="overflow-x-auto border-t py-1 font-mono text-xs leading-5"
    >
      <code className="block w-max min-w-full">
        {data.lines.map((text, index) => {
          const current = data.firstLine + index === line;
          return (
            <span
              key={index}
              aria-current={current || undefined}
              className={clsx('block pr-3', current && 'bg-accent-soft')}
            >
              <span
                className={clsx(
                  'mr-4 inline-block w-10 text-right select-none',
                  current ? 'font-medium text-accent' : 'text-faint',
                )}
              >
                {data.firstLine + index}
              </span>
              {coloured(text)}
            </span>
          );
        })}
      </code>
    </pre>
  );
}
