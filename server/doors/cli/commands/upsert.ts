import { Option, type Command } from 'commander';
import { repeated } from '../arguments';
import { defineCommand } from '../command';
import { withWriteOptions } from '../run-change';
import type { UpsertFlags } from './upsert-file';

const configure = (command: Command) =>
  withWriteOptions(command)
    .argument('<model>')
    .argument('<file>', 'CSV, TSV, JSON, NDJSON or xlsx; - for standard input')
    .option('--key <columns>', 'the unique key to match on; default: the first that the file holds')
    .addOption(
      new Option('--mode <mode>', 'insert rejects existing rows, ignore skips them, update skips new ones').choices([
        'upsert',
        'insert',
        'ignore',
        'update',
      ]),
    )
    .option('--update <columns>', 'the columns that matched rows take from the file; default: all')
    .option('--on-update <json>', 'fixed values for matched rows only, or @FILE')
    .option('--skip-invalid', 'import the other rows when some are rejected')
    .option('--rejected <file>', 'save the rejected rows and their reasons as CSV')
    .option('--map <header=column>', 'the column that a header fills; repeatable', repeated)
    .option('--ignore <header>', 'leave a column of the file out; repeatable', repeated)
    .option(
      '--step <header=step>',
      'trim, lower, upper, title, replace:A:B, default:VALUE, lookup:COLUMN or the step of a plugin; repeatable',
      repeated,
    )
    .option('--decimal <[header=]mark>', 'the decimal mark, . or ,', repeated)
    .option('--date-order <[header=]order>', 'dmy, mdy or ymd', repeated)
    .option('--null <text>', 'a text that stands for NULL')
    .addOption(
      new Option('--format <format>', 'default: by its contents').choices(['csv', 'tsv', 'json', 'ndjson', 'xlsx']),
    )
    .option('--encoding <name>', 'such as windows-1250')
    .option('--delimiter <character>', 'such as ; or tab')
    .option('--sheet <name>', "a sheet's name or number")
    .option('--header-line <number>', 'the line of the headers; 0 if there are none');

export const upsertCommand = defineCommand<UpsertFlags>({
  name: 'upsert',
  description: 'insert and update rows from a file',
  configure,
  run: async (invocation) => (await import('./upsert-file')).runUpsert(invocation),
});
