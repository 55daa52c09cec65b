import { setTimeout as sleep } from 'node:timers/promises';
import type { TraceSummary } from '../../base/stacks/types';
import type { Project } from '../../project/project';
import { flushOwnTraces } from './own';
import { followerOf } from './sources/follow';
import { listTraces, type TraceFilter } from './storage/read';
import { tracesOf } from './storage/traces';

export interface Listing {
  traces: TraceSummary[];
  /** Sources that cannot be read, and why traces are not kept. */
  problems: string[];
}

/** Takes in what the sources have gained. With `patience`, a slow source is left to finish in the background. */
export async function catchUp(project: Project, patience?: number): Promise<string[]> {
  const follower = followerOf(project);
  const done = Promise.all([flushOwnTraces(project), follower.catchUp()]);
  await (patience === undefined ? done : Promise.race([done, sleep(patience, null, { ref: false })]));
  const { problem } = tracesOf(project);
  return [...(problem ? [`Traces are kept only until Rowsmith stops. ${problem}`] : []), ...follower.problems.values()];
}

export async function currentTraces(
  project: Project,
  filter: TraceFilter,
  limit?: number,
  patience?: number,
): Promise<Listing> {
  const problems = await catchUp(project, patience);
  return { traces: listTraces(tracesOf(project).store, filter, limit), problems };
}
