import { Command, Option } from 'commander';
import { observeDeprecations } from '../../../db/model/types/deprecations';
import { version } from '../../../package.json';
import type { Project } from '../../project/project';
import type { CliCommand, CommonOptions } from './command';
import { commands } from './commands';
import { warn, write } from './output';

/** A command that only reads adds no `.rowsmith/` to a project. Its arguments, which may be secrets, are not traced. */
async function traced(project: Project, name: string, writes: boolean, run: () => Promise<number>): Promise<number> {
  if (name === 'serve' || name === 'traces') return run();
  const { hasTraceStore } = await import('../../services/traces/store-name');
  if (!writes && !hasTraceStore(project.directory)) return run();
  const { traceOperation } = await import('../../services/traces/own');
  return traceOperation(project, `rowsmith ${name}`, run);
}

/** Prints each deprecation once. The dashboard is `quiet`, and shows them in its traces instead. */
function warnOnce(quiet: boolean) {
  const told = new Set<string>();
  return ({ message }: { message: string }) => {
    if (!quiet && !told.has(message)) warn(message);
    told.add(message);
  };
}

async function invoke(definition: CliCommand, command: Command, signal: AbortSignal): Promise<number> {
  const options = command.optsWithGlobals<CommonOptions>();
  const { Project } = await import('../../project/project');
  const { env, url, readOnly, allowWrites } = options;
  const located = await definition.locate?.(options);
  const project = new Project({ directory: options.project ?? '.', env, url, readOnly, allowWrites, ...located });
  const connection = project.defaultConnection;
  try {
    const { error } = project.configFile.read();
    if (error && !definition.toleratesBrokenConfig) throw error;
    if (error) warn(error.message);
    connection.setup.warnings.forEach(warn);
    const print = (value: unknown, text: () => string) => write(options.json ? `${JSON.stringify(value)}\n` : text());
    const invocation = { project, connection, args: command.args, options, write, print, signal };
    const work = async () => (await definition.run(invocation)) ?? 0;
    const run = () => observeDeprecations(warnOnce(definition.name === 'serve'), work);
    return await traced(project, definition.name, 'apply' in options && options.apply === true, run);
  } finally {
    await project.close();
  }
}

/** Runs one command line and gives its exit status. Wrong usage throws commander's error. */
export async function runProgram(argv: string[], signal: AbortSignal): Promise<number> {
  let status = 0;
  const program = new Command('rowsmith')
    .description("A local workbench for your application's database.")
    .version(version)
    .option('--project <dir>', "the application's folder (default: the current one)")
    .option('--env <file>', 'the env file to use')
    .option('--url <url>', 'mysql://, mariadb://, postgres:// or sqlite:PATH; overrides the env file')
    .addOption(new Option('--read-only', 'forbid writes').conflicts('allowWrites'))
    .option('--allow-writes', 'allow writes where APP_ENV or NODE_ENV says production')
    .option('--json', 'print one JSON value')
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ outputError: () => {} })
    .exitOverride();

  for (const definition of commands) {
    const command = program.command(definition.name).description(definition.description);
    definition.configure?.(command);
    command.action(async () => {
      status = await invoke(definition, command, signal);
    });
  }

  // Not commander's default command, which would take a mistyped command for an argument of `serve`.
  const { operands, unknown } = probe(program).parseOptions(argv);
  const named =
    operands.length > 0 || unknown.some((word) => ['-h', '--help', ...commands.map(({ name }) => name)].includes(word));
  await program.parseAsync(named ? argv : ['serve', ...argv], { from: 'user' });
  return status;
}

/** A command with the common options and no effects, to find what else a command line holds. */
function probe(program: Command): Command {
  const command = new Command().configureOutput({ outputError: () => {} }).exitOverride();
  for (const option of program.options) command.addOption(option);
  return command;
}
