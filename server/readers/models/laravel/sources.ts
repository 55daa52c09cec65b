import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { messageOf } from '../../../../db/base/errors/errors';
import { isObject } from '../../../../db/base/errors/json';
import type { Note } from '../../../../db/model/catalog/application';
import { readText } from '../../../base/files/read-file';
import { stampOf, type Stamps } from '../../../base/files/stamps';
import { walk } from '../walk';

/** Laravel's folders for other things than models. Most of an application's files are in them. */
const NO_MODELS =
  /^(?:app[\\/](?:Http|Console|Jobs|Mail|Listeners|Policies|Exceptions|Livewire|Filament|Nova|View)|database|tests|storage|public|resources)$/;

/** The project's PHP files as text. Each that is looked at is stamped first, so that a later change is noticed. */
export class Sources {
  readonly notes: Note[] = [];
  /** The application's own files, by their paths in the project. */
  readonly own: string[];
  readonly #texts = new Map<string, string | undefined>();
  readonly #namespaces: [prefix: string, folder: string][];
  #vendor: [prefix: string, folder: string][] | undefined;

  constructor(
    private readonly directory: string,
    private readonly stamps: Stamps,
  ) {
    const { psr4, others } = this.#autoload();
    this.#namespaces = [...psr4, ['App\\', 'app']];
    const roots = new Set([...this.#namespaces.map(([, folder]) => folder), ...others, 'Modules']);
    const mayHoldModels = (folder: string) => !NO_MODELS.test(relative(directory, folder));
    const paths = [...roots].map((root) => resolve(directory, root));
    const found = paths
      .filter((path) => !/^(?:database|tests)\b/.test(relative(directory, path)))
      .map((path) => walk(path, /\.php$/, mayHoldModels));
    for (const folder of found.flatMap(({ folders }) => folders)) stamps[folder] = stampOf(folder);
    const inProject = (path: string) => relative(directory, path).replaceAll(sep, '/');
    this.own = [...new Set(found.flatMap(({ files }) => files.map(inProject)))];
  }

  text(file: string): string | undefined {
    if (this.#texts.has(file)) return this.#texts.get(file);
    const path = resolve(this.directory, file);
    this.stamps[path] = stampOf(path);
    try {
      this.#texts.set(file, readText(path));
    } catch (error) {
      this.#texts.set(file, undefined);
      this.notes.push({ file, message: messageOf(error).replace(path, 'It') });
    }
    return this.#texts.get(file);
  }

  /** The files that may declare a class, likeliest first. Packages are looked in last, and only when it comes to it. */
  *filesFor(className: string): Generator<string> {
    const under = (namespaces: [string, string][]) =>
      namespaces
        .filter(([prefix]) => className.startsWith(prefix))
        .map(([prefix, folder]) => join(folder, `${className.slice(prefix.length).replaceAll('\\', '/')}.php`))
        .map((file) => file.replaceAll(sep, '/'));
    yield* under(this.#namespaces);
    const name = basename(className.replaceAll('\\', '/'));
    yield* this.own.filter((file) => file.endsWith(`/${name}.php`));
    yield* under((this.#vendor ??= this.#vendorNamespaces()));
  }

  #autoload(): { psr4: [string, string][]; others: string[] } {
    const listed = (value: unknown) => [value].flat().filter((item) => typeof item === 'string');
    try {
      const { autoload } = JSON.parse(this.text('composer.json') ?? '{}') as { autoload?: Record<string, unknown> };
      const psr4 = Object.entries(isObject(autoload?.['psr-4']) ? autoload['psr-4'] : {});
      return {
        psr4: psr4.flatMap(([prefix, folders]) => listed(folders).map((folder): [string, string] => [prefix, folder])),
        others: listed(autoload?.classmap).map((path) => (path.endsWith('.php') ? dirname(path) : path)),
      };
    } catch (error) {
      this.notes.push({ file: 'composer.json', message: `It cannot be read: ${messageOf(error)}` });
      return { psr4: [], others: [] };
    }
  }

  /** Composer writes this file in one fixed form. */
  #vendorNamespaces(): [string, string][] {
    const lines = (this.text('vendor/composer/autoload_psr4.php') ?? '').matchAll(/^\s*'([^']+)' => array\((.*)\),/gm);
    return [...lines].flatMap(([, prefix = '', folders = '']) =>
      [...folders.matchAll(/\$vendorDir \. '([^']+)'/g)].map(([, folder = '']): [string, string] => [
        prefix.replaceAll('\\\\', '\\'),
        `vendor${folder}`,
      ]),
    );
  }
}
