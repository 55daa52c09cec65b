import * as z from 'zod';
import type { Project } from '../../project/project';
import type { ProjectStatus } from '../../project/status';
import { identify } from '../../services/changes/shown-database';
import { procedure, router } from './trpc';

/** Adds what tells the database from others, which the page sends back with its requests. */
function identified(project: Project, status: ProjectStatus) {
  const database = status.connection.state === 'connected' ? project.connected : undefined;
  return { ...status, identity: database ? identify(project, database) : null };
}

export const projectRouter = router({
  status: procedure.query(async ({ ctx: { project } }) => identified(project, await project.status())),
  revision: procedure.query(({ ctx }) => ctx.project.revision()),
  connect: procedure
    .input(z.object({ url: z.string() }))
    .mutation(async ({ ctx: { project }, input }) => identified(project, await project.connect(input.url))),
  newSettings: procedure.query(({ ctx }) => ctx.project.newSettings()),
  testSettings: procedure.mutation(({ ctx }) => ctx.project.testSettings()),
  reconnect: procedure.mutation(async ({ ctx: { project } }) => identified(project, await project.reconnect())),
  refresh: procedure.mutation(({ ctx }) => ctx.project.refresh()),
});
