import type { CliCommand } from '../command';
import { actionCommands } from './actions';
import { changeCommands } from './changes';
import { choreCommands } from './chores';
import { definitionCommands } from './definitions';
import { envCommand } from './env';
import { modelsCommand } from './models';
import { queryCommand } from './query';
import { serveCommand } from './serve';
import { tracesCommand } from './traces';
import { upsertCommand } from './upsert';

export const commands: CliCommand[] = [
  serveCommand,
  modelsCommand,
  queryCommand,
  ...changeCommands,
  upsertCommand,
  ...choreCommands,
  ...actionCommands,
  ...definitionCommands,
  envCommand,
  tracesCommand,
];
