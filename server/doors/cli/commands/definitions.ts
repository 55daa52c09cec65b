import { readSet, repeated } from '../arguments';
import { defineCommand, type CliCommand } from '../command';
import { runChange, withWriteOptions, type WriteOptions } from '../run-change';

interface SeedOptions extends WriteOptions {
  count?: string;
  seed?: string;
  set?: string;
  create?: string[];
}

const wholeNumber = (text?: string) => (text === undefined ? undefined : /^\d+$/.test(text) ? Number(text) : NaN);

export const definitionCommands: CliCommand[] = [
  defineCommand<WriteOptions>({
    name: 'sync',
    description: 'create the tables and columns that rowsmith.json declares',
    configure: (command) => command.option('--apply', 'create them; without this, only the plan is printed'),
    async run(invocation) {
      const { syncChange } = await import('../../../../db/tools/definitions/sync');
      await runChange(invocation, syncChange());
    },
  }),

  defineCommand<SeedOptions>({
    name: 'seed',
    description: 'fill a model with sample rows',
    configure: (command) =>
      withWriteOptions(command)
        .argument('[model]', 'default: every table')
        .option('--count <n>', 'rows for each model (default: 10)')
        .option('--seed <n>', 'the same number gives the same rows (default: 1)')
        .option('--set <json>', "values for every row, such as a parent's key, or @FILE")
        .option('--create <relation>', 'give each row a new parent; may be repeated', repeated),
    async run(invocation) {
      const { seedChange } = await import('../../../../db/tools/seed/seed');
      const { count, seed, set = '{}', create } = invocation.options;
      const numbers = { count: wholeNumber(count), seed: wholeNumber(seed) };
      await runChange(
        invocation,
        seedChange({ model: invocation.args[0], ...numbers, set: await readSet(set), create }),
      );
    },
  }),
];
