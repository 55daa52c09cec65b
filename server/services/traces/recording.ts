import { toRowsmithError, type RowsmithError } from '../../../db/base/errors/errors';
import { Sql } from '../../../db/base/sql/fragment';
import { inline } from '../../../db/engine/contract/render';
import type { StatementEvent } from '../../../db/engine/contract/session';
import type { Deprecation } from '../../../db/model/types/deprecations';
import { BULK_CHARACTERS, BULK_VALUES, OWN_CHARACTERS, OWN_STATEMENTS, SQL_CHARACTERS } from '../../base/stacks/limits';
import { parseStack } from '../../base/stacks/parse';
import { MASK, maskText } from '../../base/stacks/secrets';
import type { Failure, Span, Statement } from '../../base/stacks/types';
import { DEPRECATION, isOwnFile } from './deprecations';

/** The start of the statement with its values in place. The work is bounded, however large the statement. */
function statementOf({ sql, parameters, dialect, rows }: StatementEvent): Statement {
  const limit = parameters.length > BULK_VALUES ? BULK_CHARACTERS : SQL_CHARACTERS;
  let text = '';
  for (let part of sql.parts) {
    if (text.length > limit) return { sql: text, engine: dialect.engine, rows, cut: true };
    if (typeof part === 'string') part = part.slice(0, SQL_CHARACTERS + 1);
    else if ('value' in part) {
      const { value } = part;
      if (part.secret && value !== null) part = { value: MASK };
      // A copy, since a slice would keep the whole of a huge text in memory.
      else if (typeof value === 'string' && value.length > SQL_CHARACTERS)
        part = { ...part, value: structuredClone(value.slice(0, SQL_CHARACTERS)) };
      else if (value instanceof Uint8Array) part = { value: value.subarray(0, SQL_CHARACTERS) };
    }
    text += inline(new Sql([part]), dialect);
  }
  return { sql: text, engine: dialect.engine, rows };
}

/** Collects the statements of one operation, as far as the limits allow. */
export class Recording {
  readonly #started = performance.now();
  readonly #spans: Span[] = [];
  readonly #omitted = { count: 0, milliseconds: 0 };
  /** Values of failed statements, which the engine's message may repeat. */
  readonly #secrets: string[] = [];
  readonly #deprecations = new Set<string>();
  #characters = 0;
  #error: RowsmithError | undefined;

  constructor(
    readonly traceId: string,
    private readonly name: string,
  ) {}

  get isEventful(): boolean {
    return this.#error ? this.#error.code !== 'CANCELLED' : this.#spans.length > 0;
  }

  readonly observe = (event: StatementEvent): void => {
    const { startedAt, milliseconds, error } = event;
    const allowance = error ? 2 : 1;
    if (error) {
      for (const { secret, value } of event.parameters)
        if (secret && typeof value === 'string') this.#secrets.push(value);
    }
    if (this.#spans.length >= OWN_STATEMENTS * allowance || this.#characters >= OWN_CHARACTERS * allowance) {
      this.#omitted.count++;
      this.#omitted.milliseconds += milliseconds;
      return;
    }
    const statement = statementOf(event);
    this.#characters += statement.sql.length;
    const id = String(this.#spans.length + 1);
    this.#spans.push({ ...this.#common(error), id, parentId: '0', name: '', startedAt, milliseconds, statement });
  };

  /** Leaves one span for each deprecated name and caller. */
  readonly deprecate = ({ message, stack }: Deprecation): void => {
    const frames = (parseStack(stack)[0]?.frames ?? []).filter(({ file }) => !isOwnFile(file));
    const place = JSON.stringify([message, frames[0]]);
    if (this.#deprecations.has(place) || this.#deprecations.size >= OWN_STATEMENTS) return;
    this.#deprecations.add(place);
    const timing = { startedAt: performance.timeOrigin + performance.now(), milliseconds: 0 };
    const id = `${DEPRECATION}${this.#deprecations.size}`;
    this.#spans.push({ ...this.#common(undefined), id, parentId: '0', name: message, frames, ...timing });
  };

  fail(error: unknown): void {
    this.#error = toRowsmithError(error);
  }

  end(): Span[] {
    const startedAt = performance.timeOrigin + this.#started;
    const milliseconds = performance.now() - this.#started;
    const root = { id: '0', parentId: null, name: this.name, startedAt, milliseconds, omitted: this.#omitted };
    return [{ ...this.#common(this.#error), ...root }, ...this.#spans];
  }

  #common(error: RowsmithError | undefined): Pick<Span, 'traceId' | 'source' | 'errors'> {
    return { traceId: this.traceId, source: 'rowsmith', errors: error && [this.#failureOf(error)] };
  }

  #failureOf({ code, message, cause }: RowsmithError): Failure {
    // Frames matter only where code is at fault: Rowsmith's, or an action's.
    const stack = (code === 'INTERNAL' || code === 'ACTION_FAILED') && cause instanceof Error ? cause.stack : undefined;
    return { type: code, message: maskText(message, this.#secrets), frames: parseStack(stack ?? '')[0]?.frames ?? [] };
  }
}
