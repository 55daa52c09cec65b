import type { EngineName } from '../../../../db/base/sql/engine-traits';
import { tokenize, type Token } from '../../../../db/base/sql/tokens';
import type { Cell } from '../../../../db/base/values/types';
import { ENGINES } from '../../../../db/engine/dialects';

/** The engine that a source calls `name`. Where the name says nothing, the statement's own quoting may. */
export function engineOf(name: string | undefined, sql: string): EngineName {
  if (/mysql|maria|tidb/i.test(name ?? '')) return 'mysql';
  if (/postgres|pgsql|cockroach/i.test(name ?? '')) return 'postgres';
  return /sqlite/i.test(name ?? '') || !sql.includes('`') ? 'sqlite' : 'mysql';
}

/**
 * An application's statement with its values in place. They are keyed by name or by position from 0. A `?` or `$1`
 * inside a string, a name, a comment or a value is left alone, and so is a placeholder that has no value.
 */
export function inlineValues(sql: string, engine: EngineName, values: ReadonlyMap<string, Cell>): string {
  if (values.size === 0) return sql;
  const tokens = tokenize(sql, engine);
  // PDO takes `?` on PostgreSQL too. Beside numbered placeholders it is a JSON operator.
  const marksBind = !tokens.some(({ kind }) => kind === 'placeholder');
  let position = 0;
  const keysOf = ({ kind, text }: Token): string[] => {
    if (text === '?' && (kind === 'placeholder' || marksBind)) return [String(position++)];
    if (kind !== 'placeholder') return [];
    const name = text.slice(1);
    return [text, /^\d+$/.test(name) ? String(Number(name) - 1) : name];
  };
  return tokens
    .map((token) => {
      const value = keysOf(token)
        .map((key) => values.get(key))
        .find((found) => found !== undefined);
      if (value === undefined) return token.text;
      return value === null ? 'NULL' : ENGINES[engine].dialect.literal({ value });
    })
    .join('');
}
