import * as z from 'zod';
import { KeptResults } from '../../../db/read/console/kept-results';
import { CONSOLE_LIMITS } from '../../../db/read/console/limits';
import { runStatement, withStatement } from '../../../db/read/console/run';
import { explainSql } from '../../../db/read/explain/explain';
import { perConnection } from '../../project/service';
import { procedure, router } from './trpc';

const keptResults = perConnection(() => new KeptResults());

const statementInput = z.object({ sql: z.string(), timeout: z.int().min(1).max(CONSOLE_LIMITS.timeout) });

/** A statement is a mutation though it only reads, so that nothing but a click ever runs it. */
export const consoleRouter = router({
  run: procedure.input(statementInput).mutation(async ({ ctx, input: { sql, timeout }, signal }) => {
    return keptResults(ctx.connection).keep(
      await runStatement(await ctx.connection.database(), sql, { signal, timeout }),
    );
  }),

  explain: procedure.input(statementInput).mutation(async ({ ctx, input: { sql, timeout }, signal }) => {
    const database = await ctx.connection.database();
    return withStatement(database, sql, (statement) => explainSql(database, statement, { signal, timeout }));
  }),

  value: procedure
    .input(z.object({ id: z.string(), row: z.int(), column: z.int() }))
    .query(({ ctx, input }) => ({ value: keptResults(ctx.connection).value(input.id, input.row, input.column) })),
});
