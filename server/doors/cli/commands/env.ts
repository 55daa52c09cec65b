import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { Argument, Option } from 'commander';
import { RowsmithError } from '../../../../db/base/errors/errors';
import { DIALECTS, type Dialect } from '../../../readers/dotenv/types';
import { defineCommand } from '../command';
import { warn } from '../output';
import { tablePrinter } from '../table';

const USAGES: Record<string, string[]> = { list: [], get: ['KEY'], set: ['KEY', 'VALUE'], unset: ['KEY'] };

export const envCommand = defineCommand<{ dialect?: Dialect }>({
  name: 'env',
  description: 'read or change an env file: list, get KEY, set KEY VALUE, unset KEY',
  toleratesBrokenConfig: true,
  configure: (command) =>
    command
      .addArgument(new Argument('<action>').choices(Object.keys(USAGES)))
      .argument('[key]')
      .argument('[value]', 'taken literally, and quoted as the application needs')
      .addOption(
        new Option('--dialect <name>', 'how the application reads the file (default: detected)').choices(DIALECTS),
      )
      // A value may start with a dash, and commander would repeat a surplus word, which may be a secret.
      .allowUnknownOption()
      .allowExcessArguments(),
  // `set` creates a file that is missing, so the project must open without it.
  locate: ({ project = '.', env }) =>
    Promise.resolve(
      env === undefined || existsSync(resolve(project, env)) || existsSync(env) ? {} : { env: undefined },
    ),
  async run({ project, connection, args: [action = '', ...words], options, print }) {
    const usage = USAGES[action] ?? [];
    if (words.length !== usage.length || words[0]?.startsWith('-')) {
      throw new RowsmithError(
        'USAGE',
        `Usage: rowsmith env ${[action, ...usage].join(' ')} [--dialect php|node|expand]`,
      );
    }
    const [key = '', value = null] = words;
    if (/^--[a-z]/.test(value ?? '') && !process.argv.includes('--')) {
      throw new RowsmithError('USAGE', 'The value looks like an option. If it is meant, put "--" before it.');
    }
    const draft = { file: project.options.env === undefined ? options.env : undefined, dialect: options.dialect };
    const [{ openFile }, { getValue, writeKey }, { maskedValues }, { warningsOf }] = await Promise.all([
      import('../../../features/env/draft'),
      import('../../../features/env/editor'),
      import('../../../features/env/rows'),
      import('../../../features/env/warnings'),
    ]);

    const saved = action === 'set' || action === 'unset' ? writeKey(project, draft, key, value) : undefined;
    const file = openFile(project, draft);
    for (const { kind, key: about, line, message } of await warningsOf(project, file)) {
      const general = kind === 'encoding' || (saved && ['cached', 'tracked'].includes(kind));
      const relevant = action === 'list' || (about === undefined ? general : about === key);
      const text = line ? `${file.name}, line ${line}: ${message}` : message;
      if (relevant && !connection.setup.warnings.some((given) => text.startsWith(given))) warn(text);
    }
    if (action === 'get') {
      const found = getValue(file, key);
      return print({ key, value: found }, () => `${found ?? ''}\n`);
    }
    if (saved)
      return print(
        { key, file: file.name },
        () => `${key} is ${value === null ? 'removed from' : 'set in'} ${file.name}.\n`,
      );
    if (!file.bytes) throw new RowsmithError('NOT_FOUND', `${file.name} does not exist.`);
    const rows = [...maskedValues(file)];
    return print(
      rows.map(([name, shown]) => ({ key: name, value: shown })),
      () => tablePrinter(['key', 'value'])(rows),
    );
  },
});
