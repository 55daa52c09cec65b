import * as z from 'zod';
import { checkOutRelease, repositoryOf } from '../../services/git/repository';
import { procedure, router } from './trpc';

export const gitRouter = router({
  status: procedure.query(({ ctx }) => repositoryOf(ctx.project)),

  checkOut: procedure
    .input(z.object({ tag: z.string().optional() }))
    .mutation(({ ctx, input }) => checkOutRelease(ctx.project, input.tag)),
});
