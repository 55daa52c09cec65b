import { useMutation } from '@tanstack/react-query';
import { ListTree, SquareTerminal } from 'lucide-react';
import type { SpanView } from '@/server/services/traces/views';
import { readError } from '../../../kit/api/read-error';
import { useTRPC } from '../../../kit/api/trpc';
import { Link } from '../../../kit/navigation/link';
import { Badge } from '../../../kit/ui/badge';
import { Button, buttonClass } from '../../../kit/ui/button';
import { CopyButton } from '../../../kit/ui/copy-button';
import { countOf } from '../../../kit/ui/format';
import { Section } from '../../../kit/ui/page';
import { Spinner } from '../../../kit/ui/spinner';
import { Notice } from '../../../kit/ui/states';
import { PlanTree } from '../../../widgets/plan/plan-tree';
import { SqlText } from '../../../widgets/sql/sql-text';
import { formatTime } from '../labels';

type Facts = NonNullable<SpanView['statement']>;

function caveatOf({ cut, masked, whole }: Facts): string | undefined {
  if (cut) return 'Only the start of this statement was kept.';
  if (masked) return 'Values of secret columns were masked before the trace was stored.';
  return whole ? undefined : 'The application did not send every value. Fill them in, in the console.';
}

/** A traced statement. Nothing here runs it: Explain asks only for its plan, and the console waits to be told. */
export function Statement({ traceId, span, statement }: { traceId: string; span: SpanView; statement: Facts }) {
  const trpc = useTRPC();
  const explain = useMutation(trpc.traces.explain.mutationOptions());
  const { sql, engine, rows, cut } = statement;
  const caveat = caveatOf(statement);
  const aside = (
    <>
      <span className="shrink-0 text-xs text-faint">
        {formatTime(span.milliseconds)}
        {rows !== null && span.status === 'ok' && ` · ${countOf(rows, 'row')}`}
      </span>
      {span.slow && <Badge tone="warning">Slow</Badge>}
      <CopyButton size="sm" label="Copy the statement" text={sql} className="ml-auto" />
      {!cut && /^[\s(]*(?:select|with|\/\*)/i.test(sql) && (
        <Button size="sm" disabled={explain.isPending} onClick={() => explain.mutate({ traceId, spanId: span.id })}>
          {explain.isPending ? <Spinner label="Explaining" /> : <ListTree />}
          Explain
        </Button>
      )}
      {!cut && (
        <Link href={`/console?${new URLSearchParams({ sql })}`} className={buttonClass({ size: 'sm' })}>
          <SquareTerminal />
          Open in the console
        </Link>
      )}
    </>
  );
  return (
    <>
      <Section title="Statement" aside={aside}>
        <SqlText
          sql={cut ? `${sql}…` : sql}
          engine={engine}
          tabIndex={0}
          className="max-h-56 overflow-y-auto rounded-lg border bg-subtle px-3 py-2"
        />
        {caveat && <p className="mt-1.5 text-xs text-faint">{caveat}</p>}
        {explain.error && <Notice className="mt-2">{readError(explain.error).message}</Notice>}
      </Section>
      {explain.data && (
        <Section title="Plan">
          <PlanTree plan={explain.data} />
        </Section>
      )}
    </>
  );
}
