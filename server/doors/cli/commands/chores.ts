import { Argument } from 'commander';
import { RowsmithError } from '../../../../db/base/errors/errors';
import { textOrFile } from '../arguments';
import { defineCommand, type CliCommand, type Invocation } from '../command';
import { warn } from '../output';
import { runChange, withWriteOptions, type WriteOptions } from '../run-change';
import { tablePrinter } from '../table';

const DRIFT_FOUND = 3;
const SHOWN_ROWS = 10;

type CacheOptions = WriteOptions & { where?: string };

const loadCaches = () => import('../../../features/chores/caches');

async function check({ connection, args, options, write, signal }: Invocation<CacheOptions>, conditions: string) {
  if (options.apply) throw new RowsmithError('USAGE', '"caches check" never writes. Use "caches rebuild --apply".');
  const { cachesOf, checkEach } = await loadCaches();
  const caches = await cachesOf(connection, args[1]);
  (await connection.catalog()).warnings.forEach(warn);
  const checks = await checkEach(connection, caches, { signal, conditions });
  const results = checks.map(({ name, confirmed, check }) => ({ cache: name, confirmed, ...check }));
  const drifting = results.filter(({ drifted }) => drifted > 0);
  if (options.json) {
    await write(`${JSON.stringify(results.map(({ cache, confirmed, drifted }) => ({ cache, confirmed, drifted })))}\n`);
  } else if (results.length === 0) {
    await write('No cache is set in rowsmith.json, and no column is named like one.\n');
  } else {
    const lines = results.map((each) => [
      each.cache,
      each.confirmed ? 'confirmed' : 'suggested',
      each.checked,
      each.drifted,
    ]);
    await write(tablePrinter(['cache', 'status', 'rows', 'drifted'])(lines));
    for (const { cache, rows } of drifting) {
      const shown = rows.slice(0, SHOWN_ROWS).map((row) => [Object.values(row.key).join(', '), row.stored, row.actual]);
      await write(`\n${tablePrinter([cache, 'stored', 'true'])(shown)}`);
    }
  }
  return drifting.length > 0 ? DRIFT_FOUND : 0;
}

export const choreCommands: CliCommand[] = [
  defineCommand<CacheOptions>({
    name: 'caches',
    description: 'check count and sum caches for drift, or rebuild them',
    configure: (command) =>
      withWriteOptions(command)
        .addArgument(new Argument('<action>').choices(['check', 'rebuild']))
        .argument('[table.column]', 'default: check takes every cache and suggestion, rebuild the confirmed caches')
        .option('--where <json>', 'a condition document on the rows that hold the cache, or @FILE'),
    async run(invocation) {
      const { connection, args, options } = invocation;
      const conditions = await textOrFile(options.where ?? '');
      if (args[0] === 'check') return check(invocation, conditions);
      const { rebuildOf, cachesOf } = await loadCaches();
      const name = args[1];
      if (name === undefined && !(await cachesOf(connection)).some(({ confirmed }) => confirmed))
        warn('No cache is confirmed in rowsmith.json. To rebuild a suggested one, name it.');
      await runChange(invocation, await rebuildOf(connection, name === undefined ? undefined : [name], conditions));
      return 0;
    },
  }),

  defineCommand<WriteOptions & { days?: string }>({
    name: 'prune',
    description: 'delete for good the rows that have long been in the trash',
    configure: (command) =>
      withWriteOptions(command)
        .argument('[model]', 'default: every model with a trash')
        .option('--days <n>', "default: the model's pruneAfterDays, else PRUNE_SOFT_DELETES_DAYS, else 365"),
    async run(invocation) {
      const { pruneOf } = await import('../../../features/chores/trash');
      const { readDays } = await import('../../../../db/tools/chores/trash-age');
      const { connection, args, options } = invocation;
      const days = options.days === undefined ? undefined : readDays(options.days, '--days', 'USAGE');
      await runChange(invocation, await pruneOf(connection, { model: args[0], days }));
    },
  }),
];
