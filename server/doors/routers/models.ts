import * as z from 'zod';
import { listModels } from '../../../db/model/catalog/listing';
import { changeSetting, modelPage, settingInput } from '../../project/model-settings';
import { procedure, router } from './trpc';

export const modelsRouter = router({
  /** Public: the same list as `rowsmith models --json`. */
  list: procedure.query(async ({ ctx }) => listModels(await ctx.connection.catalog())),

  catalog: procedure.query(async ({ ctx }) => {
    const { models, warnings } = await ctx.connection.catalog();
    return { models, warnings };
  }),

  page: procedure
    .input(z.object({ model: z.string() }))
    .query(({ ctx, input }) => modelPage(ctx.connection, input.model)),

  configure: procedure.input(settingInput).mutation(({ ctx, input }) => changeSetting(ctx.connection, input)),
});
