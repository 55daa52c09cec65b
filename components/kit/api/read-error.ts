import type { ErrorCode, Path } from '@/db/base/errors/errors';

export interface ApiError {
  /** `UNREACHABLE`: no procedure answered, because Rowsmith has stopped or no longer knows this browser. */
  code: ErrorCode | 'UNREACHABLE';
  message: string;
  path?: Path;
}

interface ClientError extends Error {
  data?: { rowsmith?: { code: ErrorCode; path?: Path | null } };
}

/** What a failed query or mutation has to say. */
export function readError(error: unknown): ApiError {
  if (!(error instanceof Error)) return { code: 'INTERNAL', message: String(error) };
  const { data, message, name } = error as ClientError;
  if (data?.rowsmith) return { code: data.rowsmith.code, message, path: data.rowsmith.path ?? undefined };
  if (name === 'TRPCClientError' && !data) return { code: 'UNREACHABLE', message: 'Rowsmith does not answer.' };
  return { code: 'INTERNAL', message };
}
