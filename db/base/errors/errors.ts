/** Every way that Rowsmith can fail. Scripts read these from `{error: {code}}`. */
export type ErrorCode =
  | 'USAGE'
  | 'INVALID_CONFIG'
  | 'INVALID_QUERY'
  | 'INVALID_VALUE'
  | 'INVALID_FILE'
  | 'LIMIT_EXCEEDED'
  | 'NOT_FOUND'
  | 'CONNECTION_FAILED'
  | 'FORBIDDEN'
  | 'READ_ONLY'
  | 'CONFLICT'
  | 'CONSTRAINT'
  | 'DATABASE_ERROR'
  | 'TIMEOUT'
  | 'CANCELLED'
  | 'ACTION_FAILED'
  | 'INTERNAL';

/** A place in a JSON document, such as `['__or', 1, 'title']`. */
export type Path = readonly (string | number)[];

/** The one error class. The message says what happened, where, and what to do next. */
export class RowsmithError extends Error {
  override readonly name = 'RowsmithError';
  readonly code: ErrorCode;
  readonly path: Path | undefined;

  constructor(code: ErrorCode, message: string, options: { cause?: unknown; path?: Path } = {}) {
    super(message, { cause: options.cause });
    this.code = code;
    this.path = options.path;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Anything thrown, as a `RowsmithError`. */
export function toRowsmithError(error: unknown): RowsmithError {
  return error instanceof RowsmithError ? error : new RowsmithError('INTERNAL', messageOf(error), { cause: error });
}
