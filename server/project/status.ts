import type { EngineName } from '../../db/base/sql/engine-traits';
import type { Database } from '../../db/engine/database';
import { addressOf, type ConnectionSettings } from '../../db/engine/settings/settings';
import type { Target } from './setup';

export interface ConnectionFailure {
  /** One of `connectionProblem`'s causes, or `not-configured` or `bad-settings`. */
  cause: string;
  message: string;
  hint: string;
}

export type ConnectionStatus = {
  address: string | null;
  /** In words: "DATABASE_URL in .env.local, which overrides .env". */
  source: string;
} & (
  | { state: 'connected'; engine: EngineName; product: string; version: string; database: string }
  | ({ state: 'failed' } & ConnectionFailure)
);

export interface ProjectStatus {
  name: string;
  directory: string;
  environment: string | null;
  demo: boolean;
  /** The reason, or null when writes are allowed. */
  readOnly: string | null;
  warnings: string[];
  connection: ConnectionStatus;
  /** Tells the connected database from others. The page sends it back with its requests. */
  identity: string | null;
}

/** Tries the target's database with `reach`, and reports a failure instead of throwing it. */
export async function statusOf(
  target: Target,
  reach: (settings: ConnectionSettings) => Promise<Database>,
): Promise<ConnectionStatus> {
  const { source } = target;
  if ('failure' in target) return { address: null, source, state: 'failed', ...target.failure };
  const { settings } = target;
  const address = addressOf(settings);
  try {
    const { info } = await reach(settings);
    return { address, source, state: 'connected', engine: settings.engine, ...info };
  } catch (error) {
    const { connectionProblem } = await import('../../db/engine/contract/problem');
    return { address, source, state: 'failed', ...connectionProblem(error, settings) };
  }
}
