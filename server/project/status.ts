import type { Engine } from '../../db/base/sql/tokens';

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
  | { state: 'connected'; engine: Engine; product: string; version: string; database: string }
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
}
