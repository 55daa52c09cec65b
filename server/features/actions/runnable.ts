import type { Target } from '../../../db/tools/actions/operations';
import type { Result } from '../../../db/tools/actions/result';
import type { Action } from '../../../db/tools/actions/types';
import type { ChangeDefinition } from '../../../db/write/draft/definition';

export type Run = ChangeDefinition & { result?: Result };

/** An action of any origin: a file, a plugin, or one of Rowsmith's own chores. */
export interface Runnable extends Pick<Action, 'title' | 'description' | 'model' | 'params'> {
  name: string;
  /** Null for a chore. */
  source: string | null;
  /** `params` have been checked. */
  prepare(params: Record<string, unknown>, target: Target | undefined): Run | Promise<Run>;
}
