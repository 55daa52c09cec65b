import { createHash } from 'node:crypto';
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stampOf } from '../../base/files/stamps';
import type { Variables } from '../dotenv/values';
import { runWorker, workerPath } from './run-worker';
import type { Reply } from './worker';

/** Fewer classes are parsed by the time that the database has connected, and leave the project without a file. */
const WORTH_KEEPING = 25;
const FILE = 'models.json';

/** All that a reading depends on, besides the files that it has stamps of. */
function keyOf(directory: string, variables: Variables, used: string[] = []): string {
  const inputs = [directory, stampOf(workerPath()), used.map((name) => variables[name] ?? null)];
  return createHash('sha256').update(JSON.stringify(inputs)).digest('hex');
}

function recall(directory: string, variables: Variables): Reply | undefined {
  try {
    const text = readFileSync(join(directory, '.rowsmith', FILE), 'utf8');
    const { key, reply } = JSON.parse(text) as { key: string; reply: Reply };
    const isCurrent = () => Object.entries(reply.stamps).every(([path, stamp]) => stampOf(path) === stamp);
    return key === keyOf(directory, variables, reply.variables) && isCurrent() ? reply : undefined;
  } catch {
    // It is missing or damaged, and is made again.
    return undefined;
  }
}

async function keep(directory: string, variables: Variables, reply: Reply): Promise<void> {
  const { stateFolder } = await import('../../base/files/store');
  const file = join(stateFolder(directory), FILE);
  const draft = `${file}.${process.pid}`;
  writeFileSync(draft, JSON.stringify({ key: keyOf(directory, variables, reply.variables), reply }));
  renameSync(draft, file);
}

/** Parses a Laravel application, unless an earlier run has done so and nothing has changed since. */
export async function readOrRecall(directory: string, variables: Variables, signal: AbortSignal): Promise<Reply> {
  const kept = recall(directory, variables);
  if (kept) return kept;
  const reply = await runWorker({ directory }, variables, { signal });
  // A project that cannot be written to is only slower to start.
  if ('application' in reply && reply.application.classes.length >= WORTH_KEEPING)
    await keep(directory, variables, reply).catch(() => {});
  return reply;
}
