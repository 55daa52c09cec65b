import { replaceEqualDeep } from '@tanstack/react-query';
import type { TRPCLink } from '@trpc/client';
import { observable } from '@trpc/server/observable';
import type { AppRouter } from '@/server/doors/routers/app';
import type { JobState } from '@/server/services/jobs/jobs';

const MESSAGES_KEPT = 100;

const byAnswer = new WeakMap<object, string>();
/** Screens hand an error's message around rather than the error. It leads to the latest failure that gave it. */
const byMessage = new Map<string, string>();

/** The trace behind what a procedure returned or threw, behind a job's result, or behind an error's message. */
export function traceIdOf(answer: unknown): string | undefined {
  if (typeof answer === 'string') return byMessage.get(answer);
  return typeof answer === 'object' && answer !== null ? byAnswer.get(answer) : undefined;
}

function remember(answer: unknown, traceId: string | null | undefined): void {
  if (traceId && typeof answer === 'object' && answer !== null) byAnswer.set(answer, traceId);
}

function rememberFailure(error: { message: string }, traceId: string | null | undefined): void {
  remember(error, traceId);
  byMessage.delete(error.message);
  if (traceId) byMessage.set(error.message, traceId);
  for (const message of [...byMessage.keys()].slice(0, -MESSAGES_KEPT)) byMessage.delete(message);
}

const headerOf = (meta: { response?: unknown } | undefined) =>
  meta?.response instanceof Response ? meta.response.headers.get('Rowsmith-Trace') : null;

/** Notes the trace id that comes with each answer. */
export const traceIdLink: TRPCLink<AppRouter> =
  () =>
  ({ op, next }) =>
    observable((observer) =>
      next(op).subscribe({
        next(envelope) {
          const { data } = envelope.result;
          remember(data, headerOf(envelope.context));
          if (op.path === 'jobs.watch' || op.path === 'jobs.cancel') {
            const job = data as JobState;
            remember(job.result, job.traceId);
            if (job.error) rememberFailure(job.error, job.traceId);
          }
          observer.next(envelope);
        },
        error(error) {
          rememberFailure(error, headerOf(error.meta));
          observer.error(error);
        },
        complete: () => observer.complete(),
      }),
    );

/** React Query keeps a merged copy of each answer, which has to lead to the same trace. */
export function shareKeepingTrace(previous: unknown, answer: unknown): unknown {
  const shared = replaceEqualDeep(previous, answer);
  remember(shared, traceIdOf(answer));
  return shared;
}
