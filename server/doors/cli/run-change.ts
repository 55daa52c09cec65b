import type { Command } from 'commander';
import type { Result } from '../../../db/tools/actions/result';
import { checkApplicable } from '../../../db/write/batch/applicable';
import type { Change, Plan, Progress } from '../../../db/write/batch/types';
import type { ChangeDefinition } from '../../../db/write/draft/definition';
import { appliedText, plannedText, resultText } from './change-text';
import type { Invocation } from './command';
import { warn } from './output';

export interface WriteOptions {
  apply?: boolean;
  withoutUndo?: boolean;
}

/** The options of every command that writes to the database. */
export function withWriteOptions(command: Command): Command {
  return command
    .option('--apply', 'write the change; without this, only its plan is printed')
    .option('--without-undo', 'apply a change that is too large for the journal, or writes more than it lists');
}

/** One line that rewrites itself, on a terminal only. */
function showProgress({ step, done, total }: Progress): void {
  if (!process.stderr.isTTY) return;
  const count =
    done > 0 ? `: ${done.toLocaleString('en')}${total === null ? '' : ` of ${total.toLocaleString('en')}`}` : '';
  process.stderr.write(`\r\x1b[K${step.replace(/\p{Cc}/gu, '?')}${count}`);
}

/** Prints a change's plan, or with `--apply` writes it. A change that runs an action has that action's `result`. */
export async function runChange(
  { connection, options, write, signal }: Invocation<WriteOptions>,
  change: ChangeDefinition & { result?: Result },
): Promise<void> {
  const context = { signal, onProgress: showProgress };
  let result: Change;
  let plan: Plan | undefined;
  try {
    if (options.apply) {
      const { applyRecorded } = await import('../../services/changes/changes');
      result = await applyRecorded(connection, change, { ...context, withoutUndo: options.withoutUndo });
    } else {
      const { planChange } = await import('../../../db/write/run/plan');
      plan = await planChange(await connection.database(), change, context);
      checkApplicable(plan);
      const tooLarge = plan.tooLarge
        ? ['This change is too large for the journal. Applying it needs --without-undo.']
        : [];
      const { counts, tables } = plan;
      result = { id: null, applied: false, counts, tables, warnings: [...plan.warnings, ...tooLarge] };
    }
  } finally {
    if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
  }
  result.warnings.forEach(warn);
  const returned = change.result;
  if (options.json) return write(`${JSON.stringify({ ...result, cannotUndo: undefined, result: returned })}\n`);
  if (returned !== undefined) await write(`${resultText(returned)}\n`);
  if (plan) return write(plannedText(plan, await connection.catalog()));
  const { History } = await import('../../services/changes/history');
  const tooLarge =
    options.withoutUndo && result.id !== null && (await History.of(connection)).entry(result.id).cannotUndo;
  await write(appliedText(result, !tooLarge && result.cannotUndo === undefined));
}
