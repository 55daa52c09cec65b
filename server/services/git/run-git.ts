import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { devNull } from 'node:os';
import { dirname, join } from 'node:path';

/** No hooks, no monitor and no transport: git only reads and writes the folder. */
const SETTINGS = [`core.hooksPath=${devNull}`, 'core.fsmonitor=false', 'protocol.allow=never'];
const VARIABLES = { GIT_OPTIONAL_LOCKS: '0', GIT_TERMINAL_PROMPT: '0', GIT_LFS_SKIP_SMUDGE: '1' };
/** A hook that starts Rowsmith has these, and they would point git at another repository. */
const ELSEWHERE = /^GIT_(?:DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|ALLOW_PROTOCOL)$/;

/** Spares most projects without a repository the start of a process. */
export function mayHaveRepository(directory: string): boolean {
  return (
    existsSync(join(directory, '.git')) || (dirname(directory) !== directory && mayHaveRepository(dirname(directory)))
  );
}

/** Runs git without a shell, and gives what it printed. A failure has git's own words. A `timeout` of 0 is none. */
export function runGit(directory: string, args: string[], timeout: number): Promise<string> {
  const inherited = Object.entries(process.env).filter(([name]) => !ELSEWHERE.test(name));
  const options = {
    env: { ...Object.fromEntries(inherited), ...VARIABLES },
    timeout,
    maxBuffer: 2 ** 26,
    windowsHide: true,
  };
  const all = ['-C', directory, ...SETTINGS.flatMap((setting) => ['-c', setting]), ...args];
  return new Promise((resolve, reject) => {
    execFile('git', all, options, (error, output, complaint) => {
      if (error) reject(new Error(complaint.trim() || 'git did not answer.', { cause: error }));
      else resolve(output);
    });
  });
}
