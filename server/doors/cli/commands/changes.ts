import type { Command } from 'commander';
import { readSet, textOrFile } from '../arguments';
import { defineCommand, type CliCommand, type Invocation } from '../command';
import { runChange, withWriteOptions, type WriteOptions } from '../run-change';
import { tablePrinter } from '../table';

interface SelectionOptions extends WriteOptions {
  where?: string;
  all?: boolean;
}

const loadBulk = () => import('../../../../db/tools/edit/bulk');
const loadHistory = async ({ connection }: Invocation<object>) =>
  (await import('../../../services/changes/history')).History.of(connection);

const withSelection = (command: Command) =>
  withWriteOptions(command)
    .argument('<model>')
    .option('--where <json>', 'a condition document, or @FILE')
    .option('--all', 'allow a --where that takes every row');

async function selectionOf({ args: [model = ''], options: { where = '', all } }: Invocation<SelectionOptions>) {
  return { model, conditions: await textOrFile(where), all };
}

export const changeCommands: CliCommand[] = [
  defineCommand<SelectionOptions & { set: string }>({
    name: 'update',
    description: 'set columns on the rows that match',
    configure: (command) =>
      withSelection(command).requiredOption('--set <json>', 'columns and their new values, or @FILE'),
    async run(invocation) {
      const { updateChange } = await loadBulk();
      await runChange(invocation, updateChange(await selectionOf(invocation), await readSet(invocation.options.set)));
    },
  }),

  defineCommand<SelectionOptions & { force?: boolean }>({
    name: 'delete',
    description: 'delete the rows that match, to the trash where there is one',
    configure: (command) => withSelection(command).option('--force', 'skip the trash'),
    async run(invocation) {
      const { deleteChange } = await loadBulk();
      await runChange(invocation, deleteChange(await selectionOf(invocation), invocation.options.force));
    },
  }),

  defineCommand<SelectionOptions>({
    name: 'restore',
    description: 'bring the rows that match back from the trash',
    configure: withSelection,
    async run(invocation) {
      const { restoreChange } = await loadBulk();
      await runChange(invocation, restoreChange(await selectionOf(invocation)));
    },
  }),

  defineCommand({
    name: 'history',
    description: 'list the changes that were applied, newest first',
    async run(invocation) {
      const history = await loadHistory(invocation);
      const entries = history.list();
      const isMixed = entries.some(({ database }) => database !== history.identity);
      const rows = entries.map(({ id, at, status, title, tables, database }) => {
        const count = tables.reduce((sum, table) => sum + table.inserted + table.updated + table.deleted, 0);
        return [id, at, status, count, title, ...(isMixed ? [database === history.identity ? '' : database] : [])];
      });
      const headings = ['id', 'at', 'status', 'rows', 'change', ...(isMixed ? ['other database'] : [])];
      return invocation.print(entries, () => tablePrinter(headings)(rows));
    },
  }),

  defineCommand<WriteOptions>({
    name: 'undo',
    description: 'take a change back',
    configure: (command) => withWriteOptions(command).argument('[id]', 'default: the latest change that still stands'),
    async run(invocation) {
      await runChange(invocation, (await loadHistory(invocation)).undo(invocation.args[0]));
    },
  }),
];
