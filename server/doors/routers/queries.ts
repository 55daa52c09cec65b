import * as z from 'zod';
import { readConditions } from '../../../db/base/syntax/parse';
import { readChart } from '../../../db/read/chart/chart';
import { explainQuery } from '../../../db/read/explain/explain';
import { EXPORT_FORMATS } from '../../../db/read/export/formats';
import { contextOf } from '../../../db/read/query/run';
import { describeParams } from '../../../db/read/saved/params';
import { savedQueries } from '../../../db/read/saved/saved';
import { offerExport } from '../../features/export/downloads';
import { removeSaved, renameSaved, save } from '../../project/saved';
import { openQuery, pageInput, queryInput, warningsOf } from './rows';
import { procedure, router } from './trpc';

const savedName = z.object({ kind: z.enum(['query', 'scope', 'columnSet']), model: z.string(), name: z.string() });

export const queriesRouter = router({
  list: procedure.query(({ ctx }) => savedQueries(ctx.project.configFile.read().config ?? {})),

  save: procedure
    .input(
      savedName.extend({
        conditions: z.string(),
        columns: z.array(z.string()).optional(),
        replace: z.boolean().optional(),
      }),
    )
    .mutation(({ ctx, input }) => save(ctx.connection, input)),

  rename: procedure
    .input(savedName.extend({ to: z.string() }))
    .mutation(({ ctx, input }) => renameSaved(ctx.connection, input)),

  remove: procedure.input(savedName).mutation(({ ctx, input }) => removeSaved(ctx.connection, input)),

  params: procedure.input(queryInput).query(async ({ ctx, input }) => {
    const context = await contextOf(await ctx.connection.database());
    return describeParams(context, context.catalog.model(input.model), readConditions(input.conditions));
  }),

  plan: procedure.input(pageInput).query(async ({ ctx, input, signal }) => {
    // Whoever looks at a plan again has often just made an index.
    (await ctx.connection.database()).refresh();
    const { database, query } = await openQuery(ctx, input);
    const { size, cursor, last } = input;
    const page = { size, ...(cursor && { cursor }), last };
    return {
      ...(await explainQuery(database, query, input.conditions, { page, signal })),
      warnings: warningsOf(query),
    };
  }),

  chart: procedure.input(queryInput).query(async ({ ctx, input, signal }) => {
    const { database, query } = await openQuery(ctx, input);
    return { chart: await readChart(database, query, { signal }), warnings: warningsOf(query) };
  }),

  /** Starts a job, which waits for the browser to fetch `url`. */
  export: procedure
    .input(queryInput.extend({ format: z.enum(EXPORT_FORMATS), name: z.string().max(200) }))
    .mutation(async ({ ctx, input }) => {
      const { database, query } = await openQuery(ctx, input);
      // In the grid, `__cursorPaginate` only sets the size of a page.
      return offerExport(ctx.connection, { ...input, database, query: { ...query, pageSize: undefined } });
    }),
});
