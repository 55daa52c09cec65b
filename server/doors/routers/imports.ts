import * as z from 'zod';
import { byName } from '../../services/rows/inputs';
import { procedure, router } from './trpc';

const load = () => import('../../features/import/imports');

const spelling = { decimal: z.enum(['.', ',']).optional(), dateOrder: z.enum(['dmy', 'mdy', 'ymd']).optional() };
const names = z.array(z.string()).optional();
const steps = z.array(z.object({ step: z.string(), args: names }));
const upload = z.object({ upload: z.string() });

const request = upload.extend({
  model: z.string(),
  read: z.object({
    format: z.enum(['csv', 'json', 'xlsx']).optional(),
    encoding: z.string().optional(),
    delimiter: z
      .string()
      .regex(/^[^"\r\n]{1,2}$/)
      .optional(),
    sheet: z.string().optional(),
    headerLine: z.int().nonnegative().optional(),
  }),
  options: z.object({
    columns: byName(z.object({ to: z.string().nullish(), steps: steps.optional(), ...spelling })).optional(),
    nullText: z.string().optional(),
    mode: z.enum(['upsert', 'insert', 'ignore', 'update']).optional(),
    key: names,
    update: names,
    onUpdate: byName(z.string().nullable()).optional(),
    skipInvalid: z.boolean().optional(),
  }),
});

export const importsRouter = router({
  /** A file to try, in the demo. */
  sample: procedure.query(async ({ ctx }) =>
    ctx.project.demo ? (await import('../../../demo/import-sample')).IMPORT_SAMPLE : null,
  ),
  file: procedure.input(upload).query(async ({ ctx, input }) => {
    const { name, size } = (await import('../../features/import/uploads')).uploadsOf(ctx.project).get(input.upload);
    // A file that cannot be read says so once it is inspected, where the way to read it can be changed.
    const model = await (await load()).suggestModel(ctx.connection, input.upload).catch(() => null);
    return { name, size, model };
  }),
  inspect: procedure
    .input(request)
    .query(async ({ ctx, input, signal }) => (await load()).inspectImport(ctx.connection, input, signal)),
  preview: procedure
    .input(request)
    .mutation(async ({ ctx, input }) => (await load()).startPreview(ctx.connection, input)),
  plan: procedure
    .input(request)
    .mutation(async ({ ctx, input }) => (await load()).startImportPlan(ctx.connection, input)),
});
