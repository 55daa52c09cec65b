import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { RowsmithError } from '../../../db/base/errors/errors';
import { MASK } from '../../base/stacks/secrets';
import type { Project } from '../../project/project';
import type { JobContext } from '../../services/jobs/jobs';
import { expectWritable, openFile } from './draft';
import { realValues } from './rows';
import { isSecret, maskValue } from './secrets';
import { maskedText } from './text-mode';

const TIME_LIMIT_MS = 60_000;
const SHORTEST_MASKED = 4;

export interface CommandResult {
  command: string;
  ok: boolean;
  output: string;
}

export function isConfigCached(directory: string): boolean {
  return existsSync(join(directory, 'bootstrap', 'cache', 'config.php'));
}

/** What makes the application read its env file again, as programs with their arguments. Node needs a restart. */
export function reloadCommands({ directory }: Project): string[][] {
  if (!existsSync(join(directory, 'artisan'))) return [];
  const tasks = ['config:clear', ...(isConfigCached(directory) ? ['config:cache'] : []), 'queue:restart'];
  return tasks.map((task) => ['php', 'artisan', task]);
}

function run(
  [program = '', ...args]: string[],
  cwd: string,
  signal: AbortSignal,
): Promise<Omit<CommandResult, 'command'>> {
  const env = { ...process.env, ROWSMITH_TOKEN: undefined };
  return new Promise((resolve) => {
    const child = execFile(
      program,
      args,
      { cwd, env, signal, timeout: TIME_LIMIT_MS, killSignal: 'SIGKILL' },
      (error, out, err) => {
        let note = '';
        if (error?.code === 'ENOENT')
          note = `${program} is not on the PATH. Run the commands where the application runs.`;
        else if (typeof error?.code === 'number') note = `It ended with status ${error.code}.`;
        else if (error)
          note = error.code ? error.message : `It was stopped. The limit is ${TIME_LIMIT_MS / 1000} seconds.`;
        const parts = [out, err, note].map((part) => stripVTControlCharacters(part).trim());
        resolve({ ok: !error, output: parts.filter(Boolean).join('\n') });
      },
    );
    child.stdin?.end();
  });
}

/** An application that fails to start may print its settings. */
function outputMasker(project: Project): (output: string) => string {
  const file = openFile(project, {});
  const values = [...realValues(file)].flatMap(([key, value]) => (value && isSecret(key, value) ? [value] : []));
  const secrets = [...values, ...maskedText(file.sheet).secrets]
    .filter(({ length }) => length >= SHORTEST_MASKED)
    .sort((a, b) => b.length - a.length);
  return (output) =>
    secrets
      .reduce((text, secret) => text.replaceAll(secret, MASK), output)
      .replace(/.+/g, (line) => maskValue('', line));
}

/** Runs the commands in turn, with no shell, up to the first that fails. */
export async function reloadConfiguration(
  project: Project,
  { signal, onProgress }: JobContext,
): Promise<CommandResult[]> {
  expectWritable(project);
  const commands = reloadCommands(project);
  const mask = outputMasker(project);
  const results: CommandResult[] = [];
  for (const words of commands) {
    const command = words.join(' ');
    onProgress({ step: command, done: results.length, total: commands.length });
    const { ok, output } = await run(words, project.directory, signal);
    if (signal.aborted) throw new RowsmithError('CANCELLED', 'Cancelled.');
    results.push({ command, ok, output: mask(output) });
    if (!ok) break;
  }
  return results;
}
