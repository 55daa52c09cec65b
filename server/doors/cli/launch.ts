// The command's entry. It runs dist/program.cjs, and keeps the code that V8 compiled for the next run. Without that cache
// a start takes 100 to 130 ms longer.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { keepCode, readCode } from './code-cache';

/** Set by the build: a hash of the program. V8 itself tells one source from another only by its length. */
declare const PROGRAM_HASH: string;

// On a machine with much memory, V8 lets the heap grow to four times the live data before it collects. Importing a
// million rows then peaks at 370 MB, over the limit of 300 MB for a job.
setFlagsFromString('--heap-growing-percent=50');
// V8 drops code that has not run for a while, so the cache saved after a long job would lack the code of the start.
// Every later start would then take 160 ms longer.
setFlagsFromString('--no-flush-bytecode');

const url = new URL('program.cjs', import.meta.url);
const path = fileURLToPath(new URL(`../.cache/code/${PROGRAM_HASH}`, import.meta.url));
const load = createRequire(url);

function compile() {
  const kept = readCode(path);
  const script = new Script(readFileSync(url, 'utf8'), { filename: fileURLToPath(url), cachedData: kept?.code });
  return { script, modules: new Set(script.cachedDataRejected === false ? kept?.modules : []) };
}

const { script, modules } = compile();
const cachedModules = modules.size;

// V8 compiles a function when it is first called. A run that loaded new modules has used new parts of the program.
process.once('exit', () => {
  if (modules.size > cachedModules) keepCode(path, { modules: [...modules], code: script.createCachedData() });
});

const run = script.runInThisContext() as (require: (name: string) => unknown, url: string) => void;
run((name) => {
  modules.add(name);
  return load(name) as unknown;
}, url.href);
