// Programs are written against these names. One may be added here, but never taken away or renamed.
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Command } from 'commander';
import { expect, test } from 'vitest';
import { commands } from './commands';

const WRITES = '--apply --without-undo';
const COMMANDS = {
  serve: '--port --no-open --demo',
  models: '',
  query: '[model] [conditions] --saved --param --sql --explain --format',
  update: `<model> ${WRITES} --where --all --set`,
  delete: `<model> ${WRITES} --where --all --force`,
  restore: `<model> ${WRITES} --where --all`,
  history: '',
  undo: `[id] ${WRITES}`,
  upsert:
    `<model> <file> ${WRITES} --key --mode --update --on-update --skip-invalid --rejected --map --ignore --step ` +
    '--decimal --date-order --null --format --encoding --delimiter --sheet --header-line',
  caches: `<action> [table.column] ${WRITES} --where`,
  prune: `[model] ${WRITES} --days`,
  run: `[action] ${WRITES} --param --where --all`,
  make: '<kind> <name> --model --where',
  sync: '--apply',
  seed: `[model] ${WRITES} --count --seed --set --create`,
  env: '<action> [key] [value] --dialect',
  traces: '[id]',
};

const EXPORTS = [
  'RowsmithError',
  'attach',
  'checkCaches',
  'conditionsFromQueryString',
  'debugSql',
  'findInOrder',
  'queryByConditions',
  'rebuildCaches',
  'saveOriginal',
  'traceRequests',
  'traceSequelize',
  'updateOnly',
  'upsertMany',
];

const docs = new URL('../../../docs/', import.meta.url);
const manual = readdirSync(docs, { recursive: true })
  .filter((name) => name.endsWith('.md'))
  .map((name) => readFileSync(new URL(name, docs), 'utf8'))
  .join('\n');
const undocumented = (names) => names.filter((name) => !new RegExp(`(?<![\\w-])${name}(?![\\w-])`).test(manual));

function usageOf({ name, configure }) {
  const command = new Command(name);
  configure?.(command);
  const args = command.registeredArguments.map((one) => (one.required ? `<${one.name()}>` : `[${one.name()}]`));
  return [name, [...args, ...command.options.map(({ long }) => long)].join(' ')];
}

test('the commands, their arguments and their options are the released ones', () => {
  expect(Object.fromEntries(commands.map(usageOf))).toEqual(COMMANDS);
});

test('the library exports the released names', () => {
  expect(Object.keys(createRequire(import.meta.url)('../../../dist/index.cjs')).sort()).toEqual(EXPORTS);
});

test('every command, option and export is in the manual', () => {
  const options = Object.values(COMMANDS)
    .join(' ')
    .match(/--[\w-]+/g);
  expect(undocumented([...Object.keys(COMMANDS), ...options, ...EXPORTS])).toEqual([]);
});
