import * as z from 'zod';
import { procedure, router } from './trpc';

export const projectRouter = router({
  status: procedure.query(({ ctx }) => ctx.connection.status()),
  revision: procedure.query(({ ctx }) => ctx.project.revision()),
  connect: procedure
    .input(z.object({ url: z.string() }))
    .mutation(({ ctx, input }) => ctx.connection.connect(input.url)),
  newSettings: procedure.query(({ ctx }) => ctx.connection.newSettings()),
  testSettings: procedure.mutation(({ ctx }) => ctx.connection.testSettings()),
  reconnect: procedure.mutation(({ ctx }) => ctx.connection.reconnect()),
  refresh: procedure.mutation(({ ctx }) => ctx.connection.refresh()),
});
