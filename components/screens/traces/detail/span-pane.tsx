import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { CornerDownRight } from 'lucide-react';
import { Fragment } from 'react';
import type { SpanView } from '@/server/services/traces/views';
import { readError } from '../../../kit/api/read-error';
import { useTRPC } from '../../../kit/api/trpc';
import { Section } from '../../../kit/ui/page';
import { ErrorState, LoadingState } from '../../../kit/ui/states';
import { formatTime } from '../labels';
import { Stack, StackSettings } from './stack';
import { Statement } from './statement';

function Errors({ errors }: Pick<SpanView, 'errors'>) {
  return (
    <Section title="Error" aside={errors.some(({ frames }) => frames.length > 0) && <StackSettings />}>
      <ol className="flex flex-col gap-4">
        {errors.map(({ type, message, frames }, index) => (
          <li key={index} className="flex flex-col gap-2">
            <div className="border-l-2 border-danger pl-3 wrap-anywhere">
              <p className="flex items-center gap-1.5 text-xs">
                {index > 0 && (
                  <span className="flex shrink-0 items-center gap-1 text-faint">
                    <CornerDownRight />
                    Caused by
                  </span>
                )}
                <span className="font-mono font-medium text-danger">{type}</span>
              </p>
              <p className="mt-0.5 whitespace-pre-wrap">{message}</p>
            </div>
            {frames.length > 0 && <Stack frames={frames} label={`Stack of ${type}`} />}
          </li>
        ))}
      </ol>
    </Section>
  );
}

/** All that is known of one span. `alone` says that it is the whole trace, whose heading names it already. */
export function SpanPane({ traceId, spanId, alone }: { traceId: string; spanId: string; alone: boolean }) {
  const trpc = useTRPC();
  const { data: span, error } = useQuery(
    trpc.traces.span.queryOptions({ traceId, spanId }, { placeholderData: keepPreviousData }),
  );
  if (error) return <ErrorState title="The span cannot be read">{readError(error).message}</ErrorState>;
  if (!span) return <LoadingState />;

  const { statement, errors, frames } = span;
  const attributes = Object.entries(span.attributes);
  const errorShowsCaller = errors[0]?.frames.some(({ vendor }) => !vendor);
  return (
    <div
      key={span.id}
      role="region"
      aria-label="Span"
      tabIndex={0}
      className="flex min-h-0 flex-1 flex-col gap-4 overflow-y-auto px-4 pt-3 pb-6"
    >
      {statement ? (
        <Statement traceId={traceId} span={span} statement={statement} />
      ) : (
        !alone && (
          <p className="flex h-7 shrink-0 items-center gap-2">
            <span className="truncate font-semibold">{span.name}</span>
            <span className="shrink-0 text-xs text-faint">
              {[formatTime(span.milliseconds), span.service].filter(Boolean).join(' · ')}
            </span>
          </p>
        )
      )}
      {errors.length > 0 && <Errors errors={errors} />}
      {frames.length > 0 && !errorShowsCaller && (
        <Section title="Called from" aside={<StackSettings />}>
          <Stack frames={frames} label="Call stack" />
        </Section>
      )}
      {attributes.length > 0 && (
        <Section title="Attributes">
          <dl className="grid grid-cols-[fit-content(45%)_1fr] gap-x-6 gap-y-1 font-mono text-xs wrap-anywhere">
            {attributes.map(([name, value]) => (
              <Fragment key={name}>
                <dt className="text-faint">{name}</dt>
                <dd className="whitespace-pre-wrap">{value}</dd>
              </Fragment>
            ))}
          </dl>
        </Section>
      )}
    </div>
  );
}
