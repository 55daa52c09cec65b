import { Option } from 'commander';
import { RowsmithError } from '../../../../db/base/errors/errors';
import type { Database } from '../../../../db/engine/database';
import { EXPORT_FORMATS, type ExportFormat } from '../../../../db/read/export/formats';
import type { Query } from '../../../../db/read/query/compile';
import { readParams, repeated, textOrFile } from '../arguments';
import { defineCommand, type Invocation } from '../command';
import { warn } from '../output';
import { planText } from '../plan-text';
import { tablePrinter } from '../table';

interface QueryOptions {
  sql?: boolean;
  explain?: boolean;
  format?: ExportFormat;
  saved?: string;
  param?: string[];
}

function checkUsage({ args, options: { saved, format, json } }: Invocation<QueryOptions>): void {
  const refuse = (message: string) => {
    throw new RowsmithError('USAGE', message);
  };
  if (saved === undefined && args.length === 0) refuse("Missing required argument 'model'. Give one, or --saved NAME.");
  if (saved !== undefined && args.length > 0) refuse('--saved names the model and the conditions, so give neither.');
  if (format && json) refuse('--format and --json are two ways to print. Use one.');
  if (format === 'xlsx' && process.stdout.isTTY) refuse('xlsx is not text. Send it to a file: … > rows.xlsx');
}

async function chosenQuery({ connection, args: [model = '', conditions = ''], options }: Invocation<QueryOptions>) {
  if (options.saved === undefined) return { model, conditions: await textOrFile(conditions) };
  const { savedQuery } = await import('../../../../db/read/saved/saved');
  return savedQuery(connection.project.configFile.read().config ?? {}, options.saved);
}

async function printRows(database: Database, query: Query, { options, write, signal }: Invocation<QueryOptions>) {
  const { resultColumns, streamRows } = await import('../../../../db/read/query/run');
  const names = resultColumns(query).map(({ name }) => name);
  let next = null as string | null;
  async function* batches() {
    for await (const batch of streamRows(database, query, { signal })) {
      next = batch.next;
      yield batch.rows;
    }
  }
  if (options.json) {
    const { layOut } = await import('../../../../db/read/export/layout');
    const { jsonLayout } = await import('../../../../db/read/export/text-layouts');
    const layout = jsonLayout(names, '{"rows":', () => `,"next":${JSON.stringify(next)}}`);
    for await (const text of layOut(layout, batches())) await write(text);
    return;
  }
  const printTable = tablePrinter(names);
  for await (const rows of batches()) await write(printTable(rows));
  if (next) process.stderr.write(`Next page: "__cursor": "${next}"\n`);
}

/** A failed write is reported by the stream's error event. */
const writeBytes = (bytes: Buffer) => new Promise((resolve) => process.stdout.write(bytes, resolve));

export const queryCommand = defineCommand<QueryOptions>({
  name: 'query',
  description: 'print the rows that match a condition document',
  configure: (command) =>
    command
      .argument('[model]')
      .argument('[conditions]', 'JSON, or @FILE')
      .option('--saved <name>', 'run a query that is saved in rowsmith.json')
      .option('--param <k=v>', "a parameter's value", repeated)
      .addOption(new Option('--sql', 'print the statement instead of running it').conflicts(['explain', 'format']))
      .addOption(new Option('--explain', 'print the plan instead of running it').conflicts('format'))
      .addOption(new Option('--format <format>', 'export the rows').choices(EXPORT_FORMATS)),
  async run(invocation) {
    const { connection, options, write, signal } = invocation;
    checkUsage(invocation);
    const params = readParams(options.param ?? []);
    const { model, conditions } = await chosenQuery(invocation);
    const { openQuery } = await import('../../../services/rows/query');
    (await connection.catalog()).warnings.forEach(warn);
    const { database, query, warnings } = await openQuery(connection, { model, conditions, params });
    warnings().forEach(warn);
    if (options.param)
      (await import('../../../../db/read/saved/params')).checkParamNames(conditions, Object.keys(params));

    if (options.sql) {
      const { statementOf } = await import('../../../../db/read/query/run');
      const { showSql } = await import('../../../../db/read/browse/page');
      return write(`${showSql(await statementOf(database, query), database).inlined}\n`);
    }
    if (options.explain) {
      const { explainQuery } = await import('../../../../db/read/explain/explain');
      const plan = await explainQuery(database, query, conditions, { signal });
      return invocation.print(plan, () => planText(plan));
    }
    if (!options.format) return printRows(database, query, invocation);
    const { exportRows } = await import('../../../../db/read/export/export');
    for await (const piece of exportRows(database, query, options.format, { signal }))
      await (typeof piece === 'string' ? write(piece) : writeBytes(piece));
  },
});
