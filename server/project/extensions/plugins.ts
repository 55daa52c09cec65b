import { join } from 'node:path';
import { RowsmithError } from '../../../db/base/errors/errors';
import { NO_EXTENSIONS } from '../../../db/model/types/extensions';
import type { Plugin } from '../../../db/tools/actions/types';
import { describeError } from './describe-error';
import type { FoundFile } from './discovery';
import { inTime, Modules } from './modules';
import { createRegistry, extensionsFrom, servicesFrom, type Contribution } from './registry';
import { asPlugin } from './shapes';

export interface PluginEntry {
  name: string;
  /** A path in the project, or the name of a package. */
  source: string;
  origin: 'file' | 'package';
  /** What the packages that it uses are looked for from. */
  location: string;
  plugin?: Plugin;
  uses: PluginEntry[];
  provides: Contribution[];
  error?: string;
}

type Place = Omit<PluginEntry, 'plugin' | 'uses' | 'provides' | 'error'>;

const refusal = (message: string) => new RowsmithError('INVALID_FILE', message);

/** The project's plugins as they were at one time. One that fails takes with it only those that use it. */
export class Plugins {
  /** In the order of loading. */
  readonly entries: PluginEntry[] = [];
  readonly modules: Modules;
  contributions = NO_EXTENSIONS;
  services = servicesFrom([]);
  private readonly found: PluginEntry[] = [];
  private readonly packages = new Map<string, PluginEntry>();
  private readonly stops: (() => unknown)[] = [];

  constructor(private readonly directory: string) {
    this.modules = new Modules(directory);
  }

  async start(packages: string[], files: FoundFile[]): Promise<this> {
    const root = join(this.directory, 'rowsmith.json');
    for (const name of new Set(packages)) {
      if (await this.findPackage(name, root)) continue;
      await this.add({ name, source: name, origin: 'package', location: root }, () => {
        throw refusal(`The package is not installed in the project. Run "npm install ${name}".`);
      });
    }
    for (const { name, source } of files) {
      const place = { name, source, origin: 'file', location: join(this.directory, source) } as const;
      await this.add(place, () => this.modules.file(source));
    }
    for (const entry of this.found) await this.order(entry, []);
    await this.eachWorking((entry) => this.register(entry));
    await this.eachWorking((entry) => this.boot(entry));
    [this.contributions, this.services] = [extensionsFrom(this.provided), servicesFrom(this.provided)];
    return this;
  }

  /** The latest first, and each whatever becomes of the others. */
  async stop(): Promise<void> {
    for (const stop of this.stops.splice(0).reverse()) {
      await inTime('It', stop).catch((error: unknown) =>
        process.stderr.write(`Warning: A plugin did not stop: ${describeError(error, this.directory)}\n`),
      );
    }
    this.modules.forget();
  }

  private get provided(): Contribution[] {
    return this.entries.flatMap(({ provides }) => provides);
  }

  private named(name: string): PluginEntry | undefined {
    const all = this.found.filter((entry) => entry.name === name);
    return all.find(({ plugin }) => plugin) ?? all[0];
  }

  private async attempt(entry: PluginEntry, work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      entry.error ??= describeError(error, this.directory);
      entry.provides = [];
    }
  }

  private async add(place: Place, load: () => unknown): Promise<PluginEntry> {
    const entry: PluginEntry = { ...place, uses: [], provides: [] };
    await this.attempt(entry, async () => {
      const plugin = asPlugin(await load());
      const other = this.named((entry.name = plugin.name));
      if (other?.plugin) throw refusal(`A plugin "${plugin.name}" is already loaded from ${other.source}.`);
      entry.plugin = plugin;
    });
    this.found.push(entry);
    return entry;
  }

  private async findPackage(name: string, from: string): Promise<PluginEntry | undefined> {
    const location = await this.modules.resolve(name, from);
    if (location === undefined) return undefined;
    const place = { name, source: name, origin: 'package', location } as const;
    const entry = this.packages.get(location) ?? (await this.add(place, () => this.modules.package(location)));
    this.packages.set(location, entry);
    return entry;
  }

  private async findUsed(used: NonNullable<Plugin['uses']>[number], user: PluginEntry): Promise<PluginEntry> {
    const { source, origin, location } = user;
    if (typeof used !== 'string')
      return this.named(used.name) ?? this.add({ name: used.name, source, origin, location }, () => used);
    const entry = this.named(used) ?? (await this.findPackage(used, location));
    if (!entry) throw refusal(`It uses "${used}", which is neither a plugin of this project nor an installed package.`);
    return entry;
  }

  /** Puts a plugin after those that it uses. `users` are the ones that wait for it. */
  private async order(entry: PluginEntry, users: PluginEntry[]): Promise<void> {
    if (this.entries.includes(entry)) return;
    if (users.includes(entry)) {
      const circle = users.slice(users.indexOf(entry));
      const path = [...circle, entry].map(({ name }) => name).join(' → ');
      for (const member of circle) member.error ??= `Plugins use one another in a cycle: ${path}.`;
      return;
    }
    await this.attempt(entry, async () => {
      for (const used of entry.plugin?.uses ?? []) {
        const other = await this.findUsed(used, entry);
        entry.uses.push(other);
        await this.order(other, [...users, entry]);
      }
    });
    this.entries.push(entry);
  }

  private async eachWorking(work: (entry: PluginEntry) => Promise<void>): Promise<void> {
    for (const entry of this.entries.filter(({ error }) => error === undefined)) {
      await this.attempt(entry, () => {
        const failed = entry.uses.find(({ error }) => error !== undefined);
        if (failed) throw refusal(`It uses "${failed.name}", which did not load.`);
        return work(entry);
      });
    }
  }

  private async register(entry: PluginEntry): Promise<void> {
    let open = true;
    const registry = createRegistry((added) => {
      if (!open) throw refusal('A plugin can provide things only while "register" runs.');
      const isSame = ({ kind, name, model }: Contribution) =>
        kind === added.kind && name === added.name && model === added.model;
      const other = this.entries.find(({ provides }) => provides.some(isSame));
      if (other) throw refusal(`The ${added.kind} "${added.name}" is already provided by "${other.name}".`);
      entry.provides.push(added);
    });
    await inTime('"register"', () => entry.plugin?.register?.(registry)).finally(() => (open = false));
  }

  private async boot({ plugin }: PluginEntry): Promise<void> {
    const stop = await inTime('"boot"', () => plugin?.boot?.({ services: servicesFrom(this.provided) }));
    if (typeof stop === 'function') this.stops.push(stop as () => unknown);
  }
}
