import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { NO_EXTENSIONS, type Extensions } from '../../../db/model/types/extensions';
import type { Project } from '../project';

/** Those that have had plugins, which must be stopped when the last one goes. */
const extended = new WeakMap<Project, () => Promise<{ contributions: Extensions }>>();

/** What the project's plugins add to the data layer. The same object until a plugin changes. */
export async function contributionsOf(project: Project): Promise<Extensions> {
  let plugins = extended.get(project);
  if (!plugins) {
    const listed = project.configFile.read().config?.extensions?.plugins?.length;
    if (!listed && !existsSync(join(project.directory, 'rowsmith/plugins'))) return NO_EXTENSIONS;
    const loader = (await import('./loader')).loaderOf(project);
    extended.set(project, (plugins = () => loader.plugins()));
  }
  return (await plugins()).contributions;
}
