import { Play, ShieldAlert } from 'lucide-react';
import { useReducer } from 'react';
import { Button } from '../../kit/ui/button';
import { EmptyState } from '../../kit/ui/states';
import { rawSqlOf } from './conditions';

/** The SQL that the user has typed or agreed to since the page loaded. */
const trusted = new Set<string>();

/** Anyone can write a link, so SQL that arrives in one waits for a click. That of the `saved` document does not. */
export function useRawSql(conditions: string, saved = '{}') {
  const [, refresh] = useReducer((count: number) => count + 1, 0);
  const own = rawSqlOf(saved);
  const waiting = rawSqlOf(conditions).filter((sql) => !trusted.has(sql) && !own.includes(sql));
  return {
    waiting,
    allow: () => {
      for (const sql of waiting) trusted.add(sql);
      refresh();
    },
    /** An edit vouches for the SQL in it, unless the link's own is still waiting. */
    typed: (edited: string) => {
      if (waiting.length === 0) for (const sql of rawSqlOf(edited)) trusted.add(sql);
    },
  };
}

export function RawSqlGate({ waiting, allow }: ReturnType<typeof useRawSql>) {
  return (
    <EmptyState
      icon={<ShieldAlert className="text-warning" />}
      title="This link carries raw SQL"
      action={
        <Button variant="primary" onClick={allow}>
          <Play />
          Run it
        </Button>
      }
    >
      Read it before it runs on your database.
      <pre
        role="group"
        aria-label="Raw SQL"
        tabIndex={0}
        className="mt-3 max-h-48 overflow-auto rounded-md border bg-subtle p-3 text-left text-xs whitespace-pre-wrap text-ink"
      >
        {waiting.join('\n\n')}
      </pre>
    </EmptyState>
  );
}
