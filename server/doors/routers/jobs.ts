import * as z from 'zod';
import { jobsOf } from '../../services/jobs/jobs';
import { procedure, router } from './trpc';

const job = z.object({ jobId: z.string() });

export const jobsRouter = router({
  /** Answers when the job ends, or after a quarter of a second. Ask again while it runs. */
  watch: procedure.input(job).query(({ ctx, input }) => jobsOf(ctx.connection).watch(input.jobId, 250)),
  running: procedure.query(({ ctx }) => jobsOf(ctx.connection).running()),
  cancel: procedure.input(job).mutation(({ ctx, input }) => jobsOf(ctx.connection).cancel(input.jobId)),
});
