import type { CliCommand } from '../command';
import { actionCommands } from './actions';
import { changeCommands } from './changes';
import { choreCommands } from './chores';
import { definitionCommands } from './definitions';
import { envCommands } from './env';
import { modelsCommand } from './models';
import { queryCommand } from './query';
import { serveCommand } from './serve';
import { traceCommands } from './traces';
import { importCommands } from './upsert';

export const commands: CliCommand[] = [
  serveCommand,
  modelsCommand,
  queryCommand,
  ...changeCommands,
  ...importCommands,
  ...choreCommands,
  ...actionCommands,
  ...definitionCommands,
  ...envCommands,
  ...traceCommands,
];
