import type { Command } from 'commander';
import type { Connection } from '../../project/connection';
import type { Project, ProjectOptions } from '../../project/project';

/** The options that every command takes. */
export interface CommonOptions extends Pick<ProjectOptions, 'env' | 'url' | 'readOnly' | 'allowWrites'> {
  project?: string;
  json?: boolean;
}

export interface Invocation<Options> {
  /** Closed when `run` ends. */
  project: Project;
  connection: Connection;
  args: string[];
  options: Options & CommonOptions;
  /** Writes to standard output as given, and waits while the reader is behind. */
  write: (text: string) => Promise<void>;
  /** Writes `value` as JSON with `--json`, and otherwise the text. */
  print: (value: unknown, text: () => string) => Promise<void>;
  /** Aborted by Ctrl+C, by SIGTERM, and when the reader of standard output goes away. */
  signal: AbortSignal;
}

export interface CommandDefinition<Options> {
  name: string;
  description: string;
  /** Adds the command's own arguments and options. */
  configure?: (command: Command) => unknown;
  /** Replaces what the common options say about the project. */
  locate?: (options: Options & CommonOptions) => Promise<Partial<ProjectOptions>>;
  /** A broken rowsmith.json stops a command, unless the command reports it by itself. */
  toleratesBrokenConfig?: boolean;
  /** May return an exit status. Import heavy modules in here, so that other commands start without them. */
  run: (invocation: Invocation<Options>) => Promise<number> | Promise<void>;
}

export type CliCommand = CommandDefinition<object>;

/** Declares a command. List the result in `commands/index.ts`. */
export function defineCommand<Options extends object = object>(definition: CommandDefinition<Options>): CliCommand {
  // Commander's parsed options are untyped: `configure` is what makes them match `Options`.
  return definition as unknown as CliCommand;
}
