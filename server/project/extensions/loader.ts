import type { Action } from '../../../db/tools/actions/types';
import type { Project } from '../project';
import { perProject } from '../service';
import { describeError } from './describe-error';
import { findFiles, type ExtensionKind, type FoundFile } from './discovery';
import { Modules } from './modules';
import { Plugins } from './plugins';
import { asAction } from './shapes';

/** An action that was loaded, or the reason that it was not. */
export type ActionFile = Omit<FoundFile, 'excluded'> & { action?: Action; error?: string };

/** Loads the project's extensions when they are first needed, and again when a file of theirs has changed. */
class Loader {
  #plugins: { listing: string; plugins: Plugins } | undefined;
  #actions: { listing: string; modules: Modules; files: ActionFile[] } | undefined;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly project: Project) {}

  files(kind: ExtensionKind): FoundFile[] {
    const { config, error } = this.project.configFile.read();
    const files = findFiles(this.project.directory, kind, config?.extensions);
    // The settings that cannot be read may be those that keep a file from running.
    return error && !config ? files.map((file) => ({ ...file, excluded: true })) : files;
  }

  plugins(): Promise<Plugins> {
    return this.#inTurn(() => this.#currentPlugins());
  }

  actions(): Promise<{ plugins: Plugins; files: ActionFile[] }> {
    return this.#inTurn(async () => ({ plugins: await this.#currentPlugins(), files: await this.#currentActions() }));
  }

  /** All is loaded afresh when it is next needed. */
  close(): Promise<void> {
    return this.#inTurn(() => this.#unload());
  }

  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.#queue.then(work);
    this.#queue = result.catch(() => undefined);
    return result;
  }

  /** Actions go too, since they may share a file with a plugin. */
  async #unload(): Promise<void> {
    this.#actions?.modules.forget();
    await this.#plugins?.plugins.stop();
    this.#plugins = this.#actions = undefined;
  }

  async #currentPlugins(): Promise<Plugins> {
    const files = this.files('plugins').filter(({ excluded }) => !excluded);
    const packages = this.project.configFile.read().config?.extensions?.plugins ?? [];
    const listing = JSON.stringify([packages, files]);
    if (this.#plugins?.listing !== listing || this.#plugins.plugins.modules.changed) {
      await this.#unload();
      this.#plugins = { listing, plugins: await new Plugins(this.project.directory).start(packages, files) };
    }
    return this.#plugins.plugins;
  }

  async #currentActions(): Promise<ActionFile[]> {
    const { directory } = this.project;
    const found = this.files('actions').filter(({ excluded }) => !excluded);
    const listing = JSON.stringify(found);
    if (this.#actions?.listing === listing && !this.#actions.modules.changed) return this.#actions.files;
    this.#actions?.modules.forget();
    const [modules, files] = [new Modules(directory), [] as ActionFile[]];
    for (const { name, source } of found) {
      try {
        files.push({ name, source, action: asAction(await modules.file(source)) });
      } catch (error) {
        files.push({ name, source, error: describeError(error, directory) });
      }
    }
    this.#actions = { listing, modules, files };
    return files;
  }
}

export const loaderOf = perProject((project) => new Loader(project));
