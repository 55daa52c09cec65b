import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { relative, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { messageOf } from '../../../../db/base/errors/errors';
import type { Application, Place } from '../../../../db/model/catalog/application';
import { describeSequelize } from '../../../../db/model/catalog/sequelize-application';
import { stampsOf, type Stamps } from '../../../base/files/stamps';
import { isolateSequelize } from './isolate';

const isOwnFile = (directory: string, file: string) =>
  file.startsWith(directory + sep) && !file.includes(`${sep}node_modules${sep}`);

/** The innermost line of a stack that is the application's own. */
function placeIn(directory: string, stack = ''): Place | undefined {
  for (const [, path = '', line] of stack.matchAll(/(?:^|\(|at (?:async )?)((?:file:|\/|[A-Z]:\\).*?):(\d+)/gm)) {
    const file = path.startsWith('file:') ? fileURLToPath(path) : path;
    if (isOwnFile(directory, file)) return { file: relative(directory, file).replaceAll(sep, '/'), line: Number(line) };
  }
  return undefined;
}

/** Notes where each model and association is defined, by the stack of the call that defines it. */
function watchDefinitions(directory: string, entry: string): WeakMap<object, Place | undefined> {
  const places = new WeakMap<object, Place | undefined>();
  const { Model } = createRequire(entry)('sequelize') as { Model: Record<string, (...args: unknown[]) => object> };
  for (const name of ['init', 'belongsTo', 'hasOne', 'hasMany', 'belongsToMany']) {
    const define = Model[name];
    Model[name] = function (this: object, ...args) {
      const defined = define?.apply(this, args) ?? this;
      places.set(defined, placeIn(directory, new Error().stack));
      return defined;
    };
  }
  return places;
}

async function load(entry: string): Promise<unknown> {
  if (!/\.[cm]?ts$/.test(entry)) return import(pathToFileURL(entry).href);
  const { createJiti } = await import('jiti');
  return createJiti(entry, { fsCache: false, nativeModules: ['sequelize'] }).import(entry);
}

/** Runs the application's models file. It changes this process for good, so only the worker may call it. */
export async function readSequelize(directory: string, entry: string, stamps: Stamps): Promise<Application> {
  if (!existsSync(entry)) throw new Error('There is no such file.');
  // The stack names files by their real paths, as the working directory does.
  const root = process.cwd();
  const instances = isolateSequelize(entry);
  const places = watchDefinitions(root, entry);
  try {
    await load(entry);
    // Associations are often made once `authenticate` or `sync` has answered.
    await nextTurn();
  } catch (cause) {
    const place = cause instanceof Error ? placeIn(root, cause.stack) : undefined;
    const [message = ''] = messageOf(cause).split('\n');
    throw new Error(place ? `${place.file}:${place.line ?? ''}: ${message}` : message, { cause });
  } finally {
    Object.assign(stamps, stampsOf(Object.keys(createRequire(entry).cache).filter((file) => isOwnFile(root, file))));
  }
  const fallback = { file: relative(directory, entry).replaceAll(sep, '/') };
  const placeOf = (defined: object) => places.get(defined) ?? fallback;
  const classes = instances.flatMap((instance) => describeSequelize(instance, placeOf).classes);
  if (classes.length === 0) throw new Error('It defines no models.');
  return { classes, notes: [] };
}
