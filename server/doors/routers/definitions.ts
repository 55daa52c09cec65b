import { syncChange } from '../../../db/tools/definitions/sync';
import { definitionStatus } from '../../features/chores/health';
import { seedInput } from '../../features/chores/inputs';
import { startPlan } from '../../services/changes/changes';
import { procedure, router } from './trpc';

export const definitionsRouter = router({
  status: procedure.query(({ ctx }) => definitionStatus(ctx.connection)),
  sync: procedure.mutation(({ ctx }) => startPlan(ctx.connection, syncChange())),

  seed: procedure.input(seedInput).mutation(async ({ ctx, input }) => {
    const { seedChange } = await import('../../../db/tools/seed/seed');
    return startPlan(ctx.connection, seedChange(input));
  }),
});
