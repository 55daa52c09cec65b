import * as z from 'zod';
import { readConditions } from '../../../db/base/syntax/parse';
import { readChart } from '../../../db/read/chart/chart';
import { contextOf } from '../../../db/read/query/run';
import { describeParams } from '../../../db/read/saved/params';
import { savedQueries } from '../../../db/read/saved/saved';
import { exportInput, offerExport } from '../../features/export/downloads';
import { removeSaved, renameSaved, save, savedName, saveInput } from '../../project/saved';
import { pageInput, queryInput } from '../../services/rows/inputs';
import { openQuery } from '../../services/rows/query';
import { explainPage } from '../../services/rows/rows';
import { procedure, router } from './trpc';

export const queriesRouter = router({
  list: procedure.query(({ ctx }) => savedQueries(ctx.project.configFile.read().config ?? {})),

  save: procedure.input(saveInput).mutation(({ ctx, input }) => save(ctx.connection, input)),

  rename: procedure
    .input(savedName.extend({ to: z.string() }))
    .mutation(({ ctx, input }) => renameSaved(ctx.connection, input)),

  remove: procedure.input(savedName).mutation(({ ctx, input }) => removeSaved(ctx.connection, input)),

  params: procedure.input(queryInput).query(async ({ ctx, input }) => {
    const context = await contextOf(await ctx.connection.database());
    return describeParams(context, context.catalog.model(input.model), readConditions(input.conditions));
  }),

  plan: procedure.input(pageInput).query(({ ctx, input, signal }) => explainPage(ctx.connection, input, signal)),

  chart: procedure.input(queryInput).query(async ({ ctx, input, signal }) => {
    const { database, query, warnings } = await openQuery(ctx.connection, input);
    return { chart: await readChart(database, query, { signal }), warnings: warnings() };
  }),

  /** Starts a job, which waits for the browser to fetch `url`. */
  export: procedure.input(exportInput).mutation(({ ctx, input }) => offerExport(ctx.connection, input)),
});
