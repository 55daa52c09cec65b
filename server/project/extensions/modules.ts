import { Console } from 'node:console';
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Jiti, ModuleCache } from 'jiti';
import { messageOf } from '../../../db/base/errors/errors';
import { describeError } from './describe-error';

const LIMIT_SECONDS = 10;

const loaded = createRequire(import.meta.url).cache;
const isOwn = (path: string) => !/[\\/]node_modules[\\/]/.test(path);

function stampOf(path: string): string {
  try {
    const { ino, size, ctimeNs } = statSync(path, { bigint: true });
    return `${ino} ${size} ${ctimeNs}`;
  } catch {
    return '';
  }
}

/** Requests wait for a plugin, so one that hangs must not hold them for ever. */
export async function inTime<T>(what: string, work: () => T | Promise<T>): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error(`${what} took more than ${LIMIT_SECONDS} s.`)), LIMIT_SECONDS * 1000);
  });
  try {
    return await Promise.race([work(), late]);
  } finally {
    clearTimeout(timer);
  }
}

let guarded = false;

/** Keeps the process, and the standard output that scripts read, safe from an extension's habits. */
function guardProcess(directory: string): void {
  if (guarded) return;
  guarded = true;
  if (process.argv.includes('--json')) globalThis.console = new Console(process.stderr);
  // A promise that it drops would otherwise end the process, perhaps in the middle of another's change.
  process.on('unhandledRejection', (error) => {
    process.stderr.write(`Warning: A promise failed that nothing waited for: ${describeError(error, directory)}\n`);
  });
}

async function openJiti(directory: string): Promise<Jiti> {
  guardProcess(directory);
  const { createJiti } = await import('jiti');
  const [state, packages] = [join(directory, '.rowsmith'), join(directory, 'node_modules')];
  return createJiti(join(directory, 'rowsmith.json'), {
    // Its default is a folder that all users of the machine can write to.
    fsCache: existsSync(state) && join(state, 'compiled'),
    moduleCache: true,
    tryNative: false,
    nativeModules: existsSync(packages) ? readdirSync(packages) : [],
  });
}

/** Some of the project's files, loaded once, with all of its own that they import. */
export class Modules {
  private jiti: Promise<Jiti> | undefined;
  private readonly stamps = new Map<string, string>();

  constructor(private readonly directory: string) {}

  get changed(): boolean {
    for (const [path, stamp] of this.stamps) if (stampOf(path) !== stamp) return true;
    return false;
  }

  /** The default export of the file at this path in the project. */
  async file(source: string): Promise<unknown> {
    const path = join(this.directory, source);
    this.watch(path);
    const jiti = await (this.jiti ??= openJiti(this.directory));
    const filename = realpathSync(path);
    if (loaded[filename]?.loaded) return defaultOf(loaded[filename].exports);
    const before = new Set(Object.keys(loaded));
    const cache: ModuleCache = {};
    let failure: unknown;
    try {
      const text = readFileSync(filename, 'utf8');
      try {
        // As CommonJS, since Node can never forget an ES module.
        return defaultOf(jiti.evalModule(text, { filename, cache }));
      } catch (error) {
        if (!(error instanceof SyntaxError) || !/\bawait\b/.test(text)) throw error;
        const options = { filename, cache, async: true, forceTranspile: true };
        return defaultOf(await inTime('Loading it', () => jiti.evalModule(text, options)));
      }
    } catch (error) {
      throw (failure = error);
    } finally {
      const fresh = [...Object.keys(cache), ...Object.keys(loaded).filter((each) => !before.has(each))];
      for (const each of [filename, ...fresh.filter(isOwn)]) this.watch(each);
      // What it lacks may yet be created, or mended.
      const [, missing] = /^Cannot find module '(\.[^']*)'/.exec(messageOf(failure)) ?? [];
      if (missing) for (const each of [filename, ...fresh]) this.watch(dirname(join(dirname(each), missing)));
      const [, json] = /^(.*\.json): /.exec(messageOf(failure)) ?? [];
      if (json) this.watch(json);
    }
  }

  /** Where an installed package is, as seen from a file. Undefined if there is none. */
  async resolve(name: string, from: string): Promise<string | undefined> {
    const jiti = await (this.jiti ??= openJiti(this.directory));
    const found = jiti.esmResolve(name, { parentURL: from, try: true });
    if (found === undefined) this.watch(join(this.directory, 'node_modules'));
    return found;
  }

  async package(url: string): Promise<unknown> {
    const jiti = await (this.jiti ??= openJiti(this.directory));
    return defaultOf(await inTime('Loading it', () => jiti.import(url)));
  }

  /** The files are read again when they are next asked for. */
  forget(): void {
    for (const path of this.stamps.keys()) Reflect.deleteProperty(loaded, path);
  }

  private watch(path: string): void {
    if (!this.stamps.has(path)) this.stamps.set(path, stampOf(path));
  }
}

function defaultOf(exports: unknown): unknown {
  return (exports as { default?: unknown } | null | undefined)?.default ?? exports;
}
