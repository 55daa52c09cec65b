import { fork, type ChildProcess } from 'node:child_process';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { messageOf } from '../../../db/base/errors/errors';
import type { Variables } from '../dotenv/values';
import type { Reply, Request } from './worker';

const TIME_LIMIT_MS = 20_000;
const running = new Set<ChildProcess>();

// A child that is stuck in a loop would not notice that its parent has gone.
process.once('exit', () => running.forEach((child) => child.kill('SIGKILL')));

/** The built workers lie side by side, and code that runs from source is told where. */
export function workerPath(): string {
  const sibling = process.env.ROWSMITH_SQLITE_WORKER;
  return fileURLToPath(new URL('./models-worker.js', sibling ? pathToFileURL(sibling) : import.meta.url));
}

/** Never rejects. Whatever the child prints is dropped, since standard output may be a script's input. */
export function runWorker(
  request: Request,
  env: Variables,
  { signal, timeLimit = TIME_LIMIT_MS }: { signal?: AbortSignal; timeLimit?: number } = {},
): Promise<Reply> {
  return new Promise<Reply>((resolve) => {
    const child = fork(workerPath(), [JSON.stringify(request)], {
      cwd: request.directory,
      env,
      // A parser's trees live to the end, so collecting young objects early is wasted work.
      execArgv: ['--min-semi-space-size=32'],
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    running.add(child);
    function settle(reply: Reply): void {
      clearTimeout(timer);
      signal?.removeEventListener('abort', cancel);
      running.delete(child);
      child.kill('SIGKILL');
      resolve(reply);
    }
    const fail = (failure: string) => settle({ stamps: {}, failure });
    const cancel = () => fail('It was cancelled.');
    const timer = setTimeout(() => fail(`It did not finish in ${timeLimit / 1000} s.`), timeLimit);
    signal?.addEventListener('abort', cancel);
    child.on('message', settle);
    child.on('error', (error) => fail(error.message));
    child.on('close', (code, killer) => fail(`It ended the process (${code ?? killer ?? ''}).`));
  }).catch((error: unknown) => ({ stamps: {}, failure: messageOf(error) }));
}
