import * as z from 'zod';
import { countRows, estimateRows } from '../../../db/read/browse/count';
import { readGridPage, showPageSql } from '../../../db/read/browse/page';
import { readRecord, readValues } from '../../../db/read/browse/record';
import type { Query } from '../../../db/read/query/compile';
import { prepareQuery } from '../../../db/read/query/run';
import { byName } from '../../services/rows/inputs';
import { procedure, router, type Context } from './trpc';

/** `conditions` and `key` are JSON text, so that long numbers keep their digits. */
export const queryInput = z.object({
  model: z.string(),
  conditions: z.string(),
  params: byName(z.union([z.string(), z.array(z.string())])).optional(),
});

/** The database, and the input's query compiled for it. */
export async function openQuery({ connection }: Context, input: z.infer<typeof queryInput>) {
  const database = await connection.database();
  return { database, query: await prepareQuery(database, input.model, input.conditions, { params: input.params }) };
}

/** What to tell whoever looks at the query's rows. */
export const warningsOf = ({ scope }: Query) => [...scope.context.warnings];

export const pageInput = queryInput.extend({
  size: z.int().min(1).max(1000),
  cursor: z.string().optional(),
  last: z.boolean().optional(),
});

/** `key` may also be the bare value of the model's route key. */
const recordInput = z.object({ model: z.string(), key: z.string() });

export const rowsRouter = router({
  page: procedure.input(pageInput).query(async ({ ctx, input, signal }) => {
    const database = await ctx.connection.database();
    return database.despiteSchemaChange(async () => {
      const query = await prepareQuery(database, input.model, input.conditions, input);
      return { ...(await readGridPage(database, query, input, { signal })), warnings: warningsOf(query) };
    });
  }),

  count: procedure.input(queryInput.extend({ exact: z.boolean() })).query(async ({ ctx, input, signal }) => {
    const { database, query } = await openQuery(ctx, input);
    return (input.exact ? countRows : estimateRows)(database, query, { signal });
  }),

  sql: procedure.input(pageInput).query(async ({ ctx, input, signal }) => {
    const { database, query } = await openQuery(ctx, input);
    return showPageSql(database, query, input, { signal });
  }),

  record: procedure.input(recordInput).query(async ({ ctx, input, signal }) => {
    const database = await ctx.connection.database();
    const record = await database.despiteSchemaChange(() => readRecord(database, input.model, input.key, { signal }));
    // A key names no relation, but the model's access scope may.
    return { ...record, warnings: warningsOf(await prepareQuery(database, input.model, {})) };
  }),

  value: procedure.input(recordInput.extend({ column: z.string() })).query(async ({ ctx, input, signal }) => {
    const [value = null] = await readValues(await ctx.connection.database(), input.model, input.key, [input.column], {
      signal,
    });
    return { value };
  }),

  previewHtml: procedure
    .input(z.object({ html: z.string().max(1_000_000, 'This is too long to preview.') }))
    .mutation(async ({ input }) => (await import('../../../db/model/casts/sanitise')).inertHtml(input.html)),
});
