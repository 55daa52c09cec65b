import { CommanderError } from 'commander';
import { RowsmithError, toRowsmithError } from '../../../db/base/errors/errors';
import { allowCollections } from '../../../db/base/values/garbage';
import { report } from './output';
import { runProgram } from './program';

const GRACE_MS = 3000;

allowCollections();

const argv = process.argv.slice(2);
const stop = new AbortController();
let outputError: NodeJS.ErrnoException | undefined;

process.stdout.on('error', (error) => {
  outputError ??= error;
  stop.abort();
});
process.stderr.on('error', () => {});
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
  // A second signal of the same kind ends the process at once.
  process.once(signal, () => stop.abort());
}
// Whatever ignores the signal, such as a connection attempt that hangs, must not keep the process alive.
stop.signal.addEventListener('abort', () => setTimeout(() => process.exit(process.exitCode ?? 1), GRACE_MS).unref());

function explain(error: unknown): RowsmithError {
  if (error instanceof CommanderError) {
    const message = error.message.replace(/^error: (.)/, (_, first: string) => first.toUpperCase());
    // An unknown `--option=value` is echoed whole, and the value may be a URL with its password.
    return new RowsmithError('USAGE', `${message.replace(/(:\/\/[^:]*:).*@/, '$1…@')}\nSee "rowsmith --help".`);
  }
  // A change that was cancelled says what became of it.
  if (stop.signal.aborted && toRowsmithError(error).code !== 'CANCELLED')
    return new RowsmithError('CANCELLED', 'Cancelled.', { cause: error });
  return toRowsmithError(error);
}

async function main(): Promise<number> {
  try {
    return await runProgram(argv, stop.signal);
  } catch (error) {
    if (outputError || (error instanceof CommanderError && error.exitCode === 0)) return 0;
    const failure = explain(error);
    await report(failure, argv.includes('--json'));
    return failure.code === 'USAGE' ? 2 : 1;
  }
}

process.once('beforeExit', () => {
  // A reader that has seen enough, such as `head`, is no failure. A full disk is.
  if (!outputError || outputError.code === 'EPIPE') return;
  process.stderr.write(`Error: The output could not be written: ${outputError.message}\n`);
  process.exitCode = 1;
});

// Stands if the process runs out of work first, as when a user's code waits for something that never comes.
process.exitCode = 1;
void main().then((status) => (process.exitCode = status));
