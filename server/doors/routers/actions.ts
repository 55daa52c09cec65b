import * as z from 'zod';
import { makeInput, runInput } from '../../features/actions/inputs';
import { procedure, router } from './trpc';

const loadActions = () => import('../../features/actions/actions');
const loadRuns = () => import('../../features/actions/runs');

export const actionsRouter = router({
  list: procedure.query(async ({ ctx }) => {
    const { actionsOf, listed } = await loadActions();
    const { actions, broken } = await actionsOf(ctx.connection);
    return { actions: actions.map(listed), broken };
  }),

  check: procedure
    .input(runInput.omit({ target: true }))
    .mutation(async ({ ctx, input }) => (await loadActions()).paramProblems(ctx.connection, input)),

  plan: procedure
    .input(runInput)
    .mutation(async ({ ctx, input }) => (await loadRuns()).startPreview(ctx.connection, input)),

  /** As JSON text, because tRPC cannot infer a recursive type. */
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
    .input(makeInput)
    .mutation(async ({ ctx, input }) => (await import('../../features/actions/make')).make(ctx.connection, input)),
});
