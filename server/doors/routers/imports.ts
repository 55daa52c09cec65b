import { importInput, uploadInput } from '../../features/import/inputs';
import { procedure, router } from './trpc';

const load = () => import('../../features/import/imports');

export const importsRouter = router({
  /** A file to try, in the demo. */
  sample: procedure.query(async ({ ctx }) =>
    ctx.project.demo ? (await import('../../../demo/import-sample')).IMPORT_SAMPLE : null,
  ),
  file: procedure
    .input(uploadInput)
    .query(async ({ ctx, input }) => (await load()).describeUpload(ctx.connection, input.upload)),
  inspect: procedure
    .input(importInput)
    .query(async ({ ctx, input, signal }) => (await load()).inspectImport(ctx.connection, input, signal)),
  preview: procedure
    .input(importInput)
    .mutation(async ({ ctx, input }) => (await load()).startPreview(ctx.connection, input)),
  plan: procedure
    .input(importInput)
    .mutation(async ({ ctx, input }) => (await load()).startImportPlan(ctx.connection, input)),
});
