import { messageOf, RowsmithError, toRowsmithError } from '../../base/errors/errors';
import { CANNOT_DRIVE_A_WRITE } from '../../read/query/unapplied';
import type { PlannerDraft } from '../../write/draft/boundary';
import type { ChangeDefinition } from '../../write/draft/definition';
import { Operations, type Target } from './operations';
import { toResult, type Result } from './result';
import type { Action, ActionContext, ActionSelection } from './types';
import { WriteOut } from './write-out';

const SHOWN_ERRORS = 50;

export interface Invocation extends Pick<ActionContext, 'params' | 'services' | 'environment' | 'remember'> {
  /** For an action that has a model. */
  target?: Target;
  /** An error's message, with its place in the action's code. */
  describe: (error: unknown) => string;
}

/** Settles as `work` does, or as soon as the signal is aborted. The work may well ignore that. */
function unlessAborted<T>(signal: AbortSignal, work: () => T | Promise<T>): Promise<T> {
  return new Promise<T>((resolve, reject) => {
    const abort = () => reject(new RowsmithError('CANCELLED', 'Cancelled.'));
    if (signal.aborted) abort();
    else {
      signal.addEventListener('abort', abort);
      void (async () => work())()
        .then(resolve, reject)
        .finally(() => signal.removeEventListener('abort', abort));
    }
  });
}

/** One use of an action: a preview, a real run, or the one and then the other. */
export class ActionChange implements ChangeDefinition {
  readonly title: string;
  readonly model: string | null;
  readonly isAction = true;
  readonly outdated = 'The action would now write other rows than in its preview, or those rows have changed since.';
  /** What the latest run returned. */
  result: Result | undefined;
  private readonly now = new Date();
  private started = false;
  private effects: (() => unknown)[] = [];
  private signal = new AbortController().signal;

  constructor(
    private readonly action: Action,
    private readonly invocation: Invocation,
  ) {
    this.title = action.title;
    this.model = action.model ?? null;
  }

  async plan(draft: PlannerDraft): Promise<void> {
    // The pipeline tries again after a deadlock, which would repeat whatever the action did outside the database.
    if (draft.applying && this.started)
      throw new RowsmithError('CONFLICT', 'The action met a deadlock with another client. Run it again.');
    [this.result, this.effects, this.signal] = [undefined, [], draft.signal ?? this.signal];
    const operations = new Operations(draft);
    const returned = await this.call(draft, operations);

    const { pending } = operations;
    // There is no telling which of an action's reads its writes rest on.
    for (const warning of draft.context.warnings) {
      if (pending.groups.length > 0) throw new RowsmithError('INVALID_QUERY', `${warning} ${CANNOT_DRIVE_A_WRITE}`);
      draft.warnings.add(warning);
    }
    await new WriteOut(draft).run(pending.groups);
    this.result = returned === undefined ? undefined : toResult(returned);
  }

  async afterCommit(): Promise<string[]> {
    const warnings: string[] = [];
    for (const effect of this.effects.splice(0)) {
      await unlessAborted(this.signal, effect).catch((error: unknown) =>
        warnings.push(`The change was applied, but afterCommit did not finish: ${this.invocation.describe(error)}`),
      );
    }
    return [...new Set(warnings)];
  }

  private async call(draft: PlannerDraft, operations: Operations): Promise<unknown> {
    const { action, signal } = this;
    const { target } = this.invocation;
    const selection = this.model === null ? undefined : await operations.select(this.model, target ?? { keys: [] });
    const errors = operations.failures;
    const context = this.contextOf(draft, operations, selection);
    let returned: unknown;
    try {
      returned = await unlessAborted(signal, async () => {
        const verdict = action.authorize ? await action.authorize(context) : true;
        if (verdict !== true) {
          const refusal = new RowsmithError(
            'FORBIDDEN',
            (typeof verdict === 'string' && verdict) || 'The action is not allowed here.',
          );
          throw Object.assign(refusal, { stack: '' });
        }
        if (operations.phase === 'ended') return undefined;
        operations.phase = 'handle';
        this.started ||= draft.applying;
        const value: unknown = await action.handle(context);
        await operations.end(true);
        return value;
      });
    } catch (error) {
      errors.push(
        ...(error instanceof AggregateError && error.errors.length > 0 ? (error.errors as unknown[]) : [error]),
      );
      await operations.end(false);
    }
    if (signal.aborted) throw new RowsmithError('CANCELLED', 'Cancelled.');
    if (errors.length > 0) throw this.failure([...new Set(errors)]);
    return returned;
  }

  private contextOf(
    draft: PlannerDraft,
    operations: Operations,
    selection: ActionSelection | undefined,
  ): ActionContext {
    const { params, services, environment, remember } = this.invocation;
    const context = {
      ...{ services, environment, remember },
      params: { ...params },
      db: operations.database(),
      preview: !draft.applying,
      now: new Date(this.now),
      signal: this.signal,
      progress: (step: unknown, done = 0, total?: number) => draft.progress(String(step), done, total ?? null),
      reject: (message: unknown) =>
        void operations.failures.push(
          Object.assign(new RowsmithError('INVALID_VALUE', messageOf(message)), { stack: '' }),
        ),
      afterCommit: (effect: () => unknown) => {
        if (draft.applying) this.effects.push(effect);
      },
    };
    const get = () => {
      if (selection) return selection;
      throw new RowsmithError('USAGE', 'Only an action with a "model" has a selection.');
    };
    return Object.defineProperty(context, 'selection', { get, enumerable: Boolean(selection) }) as ActionContext;
  }

  /** One error for all, whose cause gives the trace its stack. */
  private failure(errors: unknown[]): RowsmithError {
    const lines = errors.slice(0, SHOWN_ERRORS).map(this.invocation.describe);
    if (errors.length > SHOWN_ERRORS) lines.push(`And ${(errors.length - SHOWN_ERRORS).toLocaleString('en')} more.`);
    const { code, cause } = toRowsmithError(errors.find((error) => !(error instanceof RowsmithError)) ?? errors[0]);
    // What it throws, and wrong usage of the context, are faults in the action: not in Rowsmith, nor in the command line.
    return new RowsmithError(code === 'INTERNAL' || code === 'USAGE' ? 'ACTION_FAILED' : code, lines.join('\n'), {
      cause,
    });
  }
}
