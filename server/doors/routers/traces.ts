import * as z from 'zod';
import { rankShapes } from '../../services/traces/analysis/ranking';
import { explainSpan } from '../../services/traces/explain';
import { intakeOf } from '../../services/traces/intake-file';
import { catchUp, currentTraces } from '../../services/traces/listing';
import { flushOwnTraces } from '../../services/traces/own';
import { readSource } from '../../services/traces/source-files';
import { addPasted } from '../../services/traces/sources/pasted';
import { findTrace, traceFilter } from '../../services/traces/storage/read';
import { tracesOf } from '../../services/traces/storage/traces';
import { spanView, traceView } from '../../services/traces/views';
import { procedure, router } from './trpc';

const PATIENCE_MS = 500;

const trace = z.object({ id: z.string() });
const span = z.object({ traceId: z.string(), spanId: z.string() });
const listInput = traceFilter.extend({ limit: z.int().positive().optional() });
const rankInput = traceFilter.pick({ source: true }).extend({ by: z.enum(['total', 'count', 'p95']) });

export const tracesRouter = router({
  list: procedure
    .input(listInput)
    .query(({ ctx, input }) => currentTraces(ctx.project, input, input.limit, PATIENCE_MS)),

  /** Cheap to ask again and again: it shows when a trace has arrived, or has gained spans. */
  find: procedure.input(trace).query(async ({ ctx, input }) => {
    await flushOwnTraces(ctx.project);
    return findTrace(tracesOf(ctx.project).store, input.id) ?? null;
  }),
  /** `revision` only keeps the page's copies of a growing trace apart. */
  get: procedure.input(trace.extend({ revision: z.string().optional() })).query(async ({ ctx, input }) => {
    await flushOwnTraces(ctx.project);
    return traceView(ctx.project, input.id);
  }),
  span: procedure.input(span).query(({ ctx, input }) => spanView(ctx.project, input.traceId, input.spanId)),
  source: procedure
    .input(z.object({ path: z.string(), line: z.int().positive() }))
    .query(({ ctx, input }) => readSource(ctx.project.directory, input.path, input.line)),
  rank: procedure.input(rankInput).query(async ({ ctx, input }) => {
    await catchUp(ctx.project, PATIENCE_MS);
    return rankShapes(tracesOf(ctx.project).store, input.source, input.by);
  }),
  intake: procedure.query(({ ctx }) => {
    const { url, key } = intakeOf(ctx.project);
    return { url, key };
  }),

  explain: procedure
    .input(span)
    .mutation(({ ctx, input, signal }) => explainSpan(ctx.connection, input.traceId, input.spanId, signal)),
  paste: procedure
    .input(z.object({ text: z.string() }))
    .mutation(({ ctx, input }) => addPasted(ctx.project, input.text)),
  clear: procedure.mutation(async ({ ctx }) => {
    await flushOwnTraces(ctx.project);
    await tracesOf(ctx.project).clear();
  }),
});
