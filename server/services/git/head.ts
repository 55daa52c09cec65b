import { perProject } from '../../project/service';
import { mayHaveRepository, runGit } from './run-git';

/** The longest that a command waits at its end for a git that hangs. */
const PATIENCE_MS = 3000;

/**
 * The commit that a revision names, or null. It is null too for a folder that the commit does not hold: the demo, or a
 * project under a home folder that is itself a repository, has nothing to do with that repository.
 */
export async function commitOf(directory: string, revision = 'HEAD', timeout = PATIENCE_MS): Promise<string | null> {
  if (!mayHaveRepository(directory)) return null;
  const output = await runGit(directory, ['rev-parse', `${revision}^{commit}`, `${revision}:./`], timeout).catch(
    () => '',
  );
  return /^[\da-f]{40,}/.exec(output)?.[0] ?? null;
}

/** The project's commit, for those who ask many times a second. */
class Head {
  #last: { at: number; commit: Promise<string | null> } | undefined;

  constructor(private readonly directory: string) {}

  commit(): Promise<string | null> {
    const at = performance.now();
    if (!this.#last || at - this.#last.at > 2000) this.#last = { at, commit: commitOf(this.directory) };
    return this.#last.commit;
  }

  forget(): void {
    this.#last = undefined;
  }
}

export const headOf = perProject(({ directory }) => new Head(directory));
