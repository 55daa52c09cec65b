import { initTRPC, TRPCError, type TRPC_ERROR_CODE_KEY } from '@trpc/server';
import { RowsmithError, toRowsmithError, type ErrorCode } from '../../../db/base/errors/errors';
import type { Connection } from '../../project/connection';
import type { Project } from '../../project/project';
import { traceOperation } from '../../services/traces/own';

export interface Context {
  project: Project;
  /** The one of the project's connections that the call is for. */
  connection: Connection;
  /** The identity of the database that the calling page shows. The call is refused on any other. */
  shownDatabase?: string;
  /** Told the id of the call's trace, if it has one, before the answer is sent. */
  onTrace?: (traceId: string) => void;
}

/** The page asks these over and over, and their traces would bury the rest. */
const POLLED = /^(?:project\.status$|jobs\.|traces\.(?!explain$))/;

/** UNAUTHORIZED is kept for a missing token, so that the page can tell the two apart. */
const TRPC_CODES: Record<ErrorCode, TRPC_ERROR_CODE_KEY> = {
  USAGE: 'BAD_REQUEST',
  INVALID_CONFIG: 'UNPROCESSABLE_CONTENT',
  INVALID_QUERY: 'BAD_REQUEST',
  INVALID_VALUE: 'BAD_REQUEST',
  INVALID_FILE: 'UNPROCESSABLE_CONTENT',
  LIMIT_EXCEEDED: 'PAYLOAD_TOO_LARGE',
  NOT_FOUND: 'NOT_FOUND',
  CONNECTION_FAILED: 'SERVICE_UNAVAILABLE',
  FORBIDDEN: 'FORBIDDEN',
  READ_ONLY: 'FORBIDDEN',
  CONFLICT: 'CONFLICT',
  CONSTRAINT: 'CONFLICT',
  DATABASE_ERROR: 'UNPROCESSABLE_CONTENT',
  // Not 408, which browsers answer by sending the request again.
  TIMEOUT: 'GATEWAY_TIMEOUT',
  CANCELLED: 'CLIENT_CLOSED_REQUEST',
  ACTION_FAILED: 'UNPROCESSABLE_CONTENT',
  INTERNAL: 'INTERNAL_SERVER_ERROR',
};

/** The failures that tRPC raises before a procedure runs. */
const OWN_CODES: Partial<Record<TRPC_ERROR_CODE_KEY, ErrorCode>> = {
  INTERNAL_SERVER_ERROR: 'INTERNAL',
  NOT_FOUND: 'NOT_FOUND',
  PAYLOAD_TOO_LARGE: 'LIMIT_EXCEEDED',
  CLIENT_CLOSED_REQUEST: 'CANCELLED',
};

function causeOf(error: TRPCError): RowsmithError {
  if (error.cause instanceof RowsmithError) return error.cause;
  const [issue] =
    (error.cause as { issues?: { path: (string | number)[]; message: string }[] } | undefined)?.issues ?? [];
  if (issue) {
    const place = issue.path.length > 0 ? `"${issue.path.join('.')}": ` : '';
    return new RowsmithError('USAGE', place + issue.message, { path: issue.path });
  }
  return new RowsmithError(OWN_CODES[error.code] ?? 'USAGE', error.message);
}

const t = initTRPC.context<Context>().create({
  isDev: false,
  errorFormatter({ shape, error }) {
    const { code, message, path } = causeOf(error);
    return { ...shape, message, data: { ...shape.data, rowsmith: { code, path } } };
  },
});

export const router = t.router;

export const procedure = t.procedure.use(async ({ ctx, path, next }) => {
  let refusal: TRPCError | undefined;
  async function call() {
    const result = await ctx.connection.onShownDatabase(ctx.shownDatabase, () => next());
    if (result.ok) return result;
    if (result.error.code === 'INTERNAL_SERVER_ERROR') throw toRowsmithError(result.error.cause ?? result.error);
    refusal = result.error;
    throw causeOf(refusal);
  }
  try {
    if (POLLED.test(path)) return await call();
    return await traceOperation(ctx.project, path, call, { onlyIfEventful: true, onTrace: ctx.onTrace });
  } catch (error) {
    const cause = toRowsmithError(error);
    throw refusal ?? new TRPCError({ code: TRPC_CODES[cause.code], message: cause.message, cause });
  }
});
