import * as z from 'zod';
import { countRows, estimateRows } from '../../../db/read/browse/count';
import { showPageSql } from '../../../db/read/browse/page';
import { readValues } from '../../../db/read/browse/record';
import { pageInput, queryInput, recordInput } from '../../services/rows/inputs';
import { openQuery } from '../../services/rows/query';
import { pageOf, recordOf } from '../../services/rows/rows';
import { procedure, router } from './trpc';

export const rowsRouter = router({
  page: procedure.input(pageInput).query(({ ctx, input, signal }) => pageOf(ctx.connection, input, signal)),

  count: procedure.input(queryInput.extend({ exact: z.boolean() })).query(async ({ ctx, input, signal }) => {
    const { database, query } = await openQuery(ctx.connection, input);
    return (input.exact ? countRows : estimateRows)(database, query, { signal });
  }),

  sql: procedure.input(pageInput).query(async ({ ctx, input, signal }) => {
    const { database, query } = await openQuery(ctx.connection, input);
    return showPageSql(database, query, input, { signal });
  }),

  record: procedure.input(recordInput).query(({ ctx, input, signal }) => recordOf(ctx.connection, input, signal)),

  value: procedure.input(recordInput.extend({ column: z.string() })).query(async ({ ctx, input, signal }) => {
    const database = await ctx.connection.database();
    const [value = null] = await readValues(database, input.model, input.key, [input.column], { signal });
    return { value };
  }),

  previewHtml: procedure
    .input(z.object({ html: z.string().max(1_000_000, 'This is too long to preview.') }))
    .mutation(async ({ input }) => (await import('../../../db/model/casts/sanitise')).inertHtml(input.html)),
});
