// The exports are described in start.d.ts.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { constants, tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { freePort } from '../free-port.js';
import { install, programOf, SERVERS } from './programs.js';
import { RECIPES } from './recipes.js';

const START_LIMIT_MS = 120_000;
const MEMORY_FOLDER = '/dev/shm';
const ROOM_NEEDED = 4 * 2 ** 30;

/** Tests create thousands of tables, and MySQL waits for the disk at each one whatever its settings. */
function fastestFolder() {
  if (!fs.existsSync(MEMORY_FOLDER)) return tmpdir();
  const { bavail, bsize } = fs.statfsSync(MEMORY_FOLDER);
  return bavail * bsize >= ROOM_NEEDED ? MEMORY_FOLDER : tmpdir();
}

export function exitOnSignals() {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'])
    process.on(signal, () => process.exit(128 + constants.signals[signal]));
}

export async function startServer(name, { keepIn, options = [] } = {}) {
  await install(name);
  const scratch = fs.mkdtempSync(path.join(fastestFolder(), 'rowsmith-server-'));
  const data = keepIn ?? path.join(scratch, 'data');
  const log = path.join(scratch, 'log');
  const recipe = RECIPES[SERVERS[name].product]({ data, scratch, port: await freePort(), fast: !keepIn });
  const asOwner = { ...recipe.owner, cwd: scratch };
  const lastSignal = keepIn ? recipe.signals.stop : recipe.signals.crash;
  let child;

  async function setUp() {
    const isNew = !fs.existsSync(data);
    fs.mkdirSync(data, { recursive: true });
    if (recipe.owner) for (const folder of [scratch, data]) fs.chownSync(folder, recipe.owner.uid, recipe.owner.gid);
    const [program, ...args] = recipe.setUp;
    if (isNew) await promisify(execFile)(programOf(name, program), args, asOwner);
  }

  async function start(more = []) {
    const output = fs.openSync(log, 'w');
    const stdio = ['ignore', output, output];
    child = spawn(programOf(name), [...recipe.options, ...options, ...more], { ...asOwner, stdio });
    fs.closeSync(output);
    await once(child, 'spawn');
    for (const started = Date.now(); !fs.readFileSync(log, 'utf8').includes(recipe.ready); await sleep(50)) {
      if (child.exitCode !== null || child.signalCode !== null || Date.now() - started > START_LIMIT_MS)
        throw new Error(`${name} did not start:\n${fs.readFileSync(log, 'utf8')}`);
    }
  }

  async function end(signal) {
    if (child?.kill(signal)) await once(child, 'exit');
  }

  function abandon() {
    child?.kill(lastSignal);
    fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
  }

  async function stop() {
    await end(lastSignal);
    process.off('exit', abandon);
    abandon();
  }

  process.on('exit', abandon);
  try {
    await setUp();
    await start();
  } catch (error) {
    await stop();
    throw error;
  }
  return { url: recipe.url, data, start, crash: () => end(recipe.signals.crash), stop };
}
