/** `prefer` and `require` encrypt without checking the certificate; `prefer` falls back to plain text. */
export type SslMode = 'disable' | 'prefer' | 'require' | 'verify-ca' | 'verify-full';

export interface ServerSettings {
  engine: 'mysql' | 'postgres';
  host: string;
  port: number;
  /** Replaces the host. MySQL: the socket file. PostgreSQL: the folder that holds it. */
  socket?: string;
  user: string;
  password: string;
  database: string;
  /** The PostgreSQL schema whose tables go by their bare names. Default: the first in the search path. */
  schema?: string;
  /** `ca`, `cert` and `key` are absolute paths of PEM files. */
  ssl?: { mode: SslMode; ca?: string; cert?: string; key?: string };
}

export interface SqliteSettings {
  engine: 'sqlite';
  /** An absolute path. The file must exist. */
  file: string;
}

export type ConnectionSettings = ServerSettings | SqliteSettings;

/** Where the database is, for people. Never holds the password. */
export function addressOf(settings: ConnectionSettings): string {
  if ('file' in settings) return `sqlite:${settings.file}`;
  const host = settings.host.includes(':') ? `[${settings.host}]` : settings.host;
  const place = settings.socket ? `(${settings.socket})` : `${host}:${settings.port}`;
  return `${settings.engine}://${settings.user}@${place}/${settings.database}`;
}
