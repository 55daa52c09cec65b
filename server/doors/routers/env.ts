import * as z from 'zod';
import { backupsOf } from '../../features/env/backups';
import { saveDraft } from '../../features/env/draft';
import { draftSchema, revealSchema } from '../../features/env/edit-schema';
import { envFiles, reveal, viewDraft } from '../../features/env/editor';
import { reloadCommands, reloadConfiguration } from '../../features/env/reload';
import { jobsOf } from '../../services/jobs/jobs';
import { procedure, router } from './trpc';

export const envRouter = router({
  files: procedure.query(({ ctx }) => envFiles(ctx.project)),
  view: procedure.input(draftSchema).query(({ ctx, input }) => viewDraft(ctx.project, input)),
  reveal: procedure.input(revealSchema).mutation(({ ctx, input }) => reveal(ctx.project, input)),
  save: procedure
    .input(draftSchema.required({ version: true }))
    .mutation(({ ctx, input }) => saveDraft(ctx.project, input)),
  backups: procedure
    .input(z.object({ file: z.string() }))
    .query(({ ctx, input }) => backupsOf(ctx.project).list(input.file)),
  reloadCommands: procedure.query(({ ctx }) => reloadCommands(ctx.project).map((words) => words.join(' '))),
  reload: procedure.mutation(({ ctx: { project, connection } }) =>
    jobsOf(connection).start('env-reload', 'Reload configuration', (job) => reloadConfiguration(project, job)),
  ),
});
