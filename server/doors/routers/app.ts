import { actionsRouter } from './actions';
import { changesRouter } from './changes';
import { choresRouter } from './chores';
import { consoleRouter } from './console';
import { definitionsRouter } from './definitions';
import { envRouter } from './env';
import { gitRouter } from './git';
import { importsRouter } from './imports';
import { jobsRouter } from './jobs';
import { modelsRouter } from './models';
import { projectRouter } from './project';
import { queriesRouter } from './queries';
import { rowsRouter } from './rows';
import { tracesRouter } from './traces';
import { router } from './trpc';

export const appRouter = router({
  actions: actionsRouter,
  changes: changesRouter,
  chores: choresRouter,
  console: consoleRouter,
  definitions: definitionsRouter,
  env: envRouter,
  git: gitRouter,
  imports: importsRouter,
  jobs: jobsRouter,
  models: modelsRouter,
  project: projectRouter,
  queries: queriesRouter,
  rows: rowsRouter,
  traces: tracesRouter,
});

export type AppRouter = typeof appRouter;
