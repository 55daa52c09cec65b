import { useEffect, useRef, useState, type RefObject } from 'react';
import type { Plan } from '@/db/engine/contract/plan-types';
import type { ConsoleResult } from '@/db/read/console/run';
import { readError, type ApiError } from '../../kit/api/read-error';
import { useTRPCClient } from '../../kit/api/trpc';
import type { EditorHandle } from './sql-editor';

export type Outcome =
  | { state: 'idle' | 'cancelled' }
  | { state: 'running'; since: number }
  | { state: 'rows'; result: ConsoleResult & { id: string } }
  | { state: 'plan'; plan: Plan }
  | { state: 'failed'; error: ApiError; place: string | null };

/** Runs the editor's statement, one at a time. Ending the request ends the statement on the server. */
export function useConsole(editor: RefObject<EditorHandle | null>, timeout: number, onRun: (text: string) => void) {
  const client = useTRPCClient();
  const [outcome, setOutcome] = useState<Outcome>({ state: 'idle' });
  const request = useRef<AbortController>(null);
  useEffect(() => () => request.current?.abort(), []);

  async function start(action: 'run' | 'explain') {
    const statement = editor.current?.statement();
    if (!statement) return;
    request.current?.abort();
    const { signal } = (request.current = new AbortController());
    const input = { sql: statement.text, timeout };
    setOutcome({ state: 'running', since: Date.now() });
    onRun(statement.text);
    try {
      const next: Outcome =
        action === 'run'
          ? { state: 'rows', result: await client.console.run.mutate(input, { signal }) }
          : { state: 'plan', plan: await client.console.explain.mutate(input, { signal }) };
      if (!signal.aborted) setOutcome(next);
    } catch (thrown) {
      if (signal.aborted) return;
      const error = readError(thrown);
      const [from, to] = error.path ?? [];
      const known = typeof from === 'number' && typeof to === 'number';
      setOutcome({
        state: 'failed',
        error,
        place: known ? (editor.current?.point(statement, { from, to }) ?? null) : null,
      });
    }
  }

  function cancel() {
    request.current?.abort();
    setOutcome({ state: 'cancelled' });
  }

  return { outcome, start, cancel };
}
