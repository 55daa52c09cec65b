import { Argument } from 'commander';
import type { MakeRequest } from '../../../features/actions/make';
import { readParams, repeated, textOrFile } from '../arguments';
import { defineCommand, type CliCommand, type Invocation } from '../command';
import { warn } from '../output';
import { runChange, withWriteOptions, type WriteOptions } from '../run-change';
import { printable, tablePrinter } from '../table';

interface RunOptions extends WriteOptions {
  param?: string[];
  where?: string;
  all?: boolean;
}

async function run(invocation: Invocation<RunOptions>): Promise<void> {
  const { connection, args, options, print } = invocation;
  const { actionsOf, listed, prepareRun } = await import('../../../features/actions/actions');
  const [name, { where, all }] = [args[0], options];
  const { actions, broken, brokenPlugins } = await actionsOf(connection);
  for (const { source, error } of [...brokenPlugins, ...(name === undefined ? broken : [])])
    warn(printable(`${source} did not load: ${error}`));

  if (name === undefined) {
    const list = actions.map(listed);
    const rows = list.map(({ name, title, model = '', params }) => [
      name,
      title,
      model,
      params.map((param) => param.name).join(', '),
    ]);
    return print(list, () => tablePrinter(['action', 'title', 'model', 'parameters'])(rows));
  }
  const target = where === undefined && !all ? undefined : { conditions: await textOrFile(where ?? ''), all };
  await runChange(invocation, await prepareRun(connection, { name, params: readParams(options.param ?? []), target }));
}

export const actionCommands: CliCommand[] = [
  defineCommand<RunOptions>({
    name: 'run',
    description: 'preview an action, or with --apply run it',
    configure: (command) =>
      withWriteOptions(command)
        .argument('[action]', 'without one, the actions are listed')
        .option('--param <name=value>', 'a parameter; repeatable', repeated)
        .option('--where <json>', "the rows for a model's action: a condition document, or @FILE")
        .option('--all', "run a model's action on every row"),
    run,
  }),

  defineCommand<{ model?: string; where?: string }>({
    name: 'make',
    description: "write a new action, plugin or saved query, or a table's definition",
    configure: (command) =>
      command
        .addArgument(new Argument('<kind>').choices(['action', 'plugin', 'model', 'query']))
        .argument('<name>', 'for a model, an existing table')
        .option('--model <model>', 'the model that the action belongs to, or that the query reads')
        .option('--where <json>', "the query's condition document, or @FILE"),
    async run({ connection, args: [kind, name = ''], options: { model, where }, print }) {
      const { make } = await import('../../../features/actions/make');
      const conditions = where === undefined ? undefined : await textOrFile(where);
      const made = await make(connection, { kind: kind as MakeRequest['kind'], name, model, conditions }, (message) =>
        warn(printable(message)),
      );
      await print(made, () => `${made.file}\n`);
    },
  }),
];
