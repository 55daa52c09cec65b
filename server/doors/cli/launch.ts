// The command's entry. Compiling the program takes a third of a start, so V8's work is kept from one run to the next.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { keepCode, readCode } from './code-cache';

/** Set by the build: a hash of the program. V8 itself tells one source from another only by its length. */
declare const PROGRAM_HASH: string;

// On a machine with much memory, V8 lets garbage grow to several times the live data before it collects.
setFlagsFromString('--heap-growing-percent=50');
// A batch of rows outlives one collection, from which V8 would conclude that all later ones are there to stay.
setFlagsFromString('--no-allocation-site-pretenuring');
// Optimising would take a quarter of a long import's processor time, mostly on large functions that are soon discarded.
setFlagsFromString('--no-turbo-inline-array-builtins');
setFlagsFromString('--no-turbo-loop-peeling');
setFlagsFromString('--max-inlined-bytecode-size-cumulative=150');
// The code of the start has to be there still when it is saved at the end.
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
const covered = modules.size;

process.once('exit', () => {
  if (modules.size > covered) keepCode(path, { modules: [...modules], code: script.createCachedData() });
});

const run = script.runInThisContext() as (require: (name: string) => unknown, url: string) => void;
run((name) => {
  modules.add(name);
  return load(name) as unknown;
}, url.href);
