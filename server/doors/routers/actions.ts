import * as z from 'zod';
import { byName } from '../../services/rows/inputs';
import { queryInput } from './rows';
import { procedure, router } from './trpc';

const loadActions = () => import('../../features/actions/actions');
const loadRuns = () => import('../../features/actions/runs');

const key = byName(z.union([z.null(), z.boolean(), z.number(), z.string()]));
const request = z.object({ name: z.string(), params: byName(z.string()) });
const target = z.union([
  z.object({ keys: z.array(key) }),
  queryInput.omit({ model: true }).extend({ all: z.boolean().optional() }),
]);

export const actionsRouter = router({
  list: procedure.query(async ({ ctx }) => {
    const { actionsOf, listed } = await loadActions();
    const { actions, broken } = await actionsOf(ctx.connection);
    return { actions: actions.map(listed), broken };
  }),

  check: procedure
    .input(request)
    .mutation(async ({ ctx, input }) => (await loadActions()).paramProblems(ctx.connection, input)),

  plan: procedure
    .input(request.extend({ target: target.optional() }))
    .mutation(async ({ ctx, input }) => (await loadRuns()).startPreview(ctx.connection, input)),

  /** As JSON text, since its type has no end. */
  result: procedure.input(z.object({ jobId: z.string() })).query(async ({ ctx, input }) => {
    const result = await (await loadRuns()).resultOf(ctx.connection, input.jobId);
    return result && { json: JSON.stringify(result.value), cut: result.cut };
  }),

  extensions: procedure.query(async ({ ctx }) =>
    (await import('../../features/actions/overview')).extensionsOverview(ctx.project),
  ),

  reload: procedure.mutation(async ({ ctx }) =>
    (await import('../../project/extensions/loader')).loaderOf(ctx.project).close(),
  ),

  make: procedure
    .input(
      z.object({
        kind: z.enum(['action', 'plugin', 'model', 'query']),
        name: z.string(),
        model: z.string().optional(),
      }),
    )
    .mutation(async ({ ctx, input }) => (await import('../../features/actions/make')).make(ctx.connection, input)),
});
