import { bind, raw, sql, Sql, type Part } from '../../../base/sql/fragment';
import type { Result } from '../../contract/driver';
import type { Session } from '../../contract/session';

/** No server in use takes less than this in one packet. */
const SAFE_BYTES = 2 ** 19;
const PIECE_BYTES = 2 ** 22;
/** What a value takes in a packet besides itself. */
const OVERHEAD = 12;

export async function packetLimit(session: Session): Promise<number> {
  return Number((await session.run(sql`SELECT @@max_allowed_packet`)).rows[0]?.[0]);
}

const valueOf = (part: Part) => (typeof part === 'object' && 'value' in part ? part.value : undefined);

function bytesOf(part: Part): number {
  const value = valueOf(part);
  if (value === undefined) return 0;
  return OVERHEAD + (typeof value === 'string' || value instanceof Uint8Array ? Buffer.byteLength(value) : 0);
}

async function setVariable(session: Session, variable: Sql, value: string | Uint8Array, piece: number) {
  const bytes = typeof value === 'string' ? Buffer.from(value) : value;
  for (let start = 0; start < bytes.length; start += piece) {
    const more = sql`CAST(${bind(bytes.subarray(start, start + piece))} AS BINARY)`;
    await session.run(sql`SET ${variable} = ${start === 0 ? more : sql`CONCAT(${variable}, ${more})`}`);
  }
}

/**
 * Runs a statement whose values may not fit into one packet together. The largest then go ahead of it, in pieces, into
 * variables of the session.
 */
export async function runInPackets(session: Session, statement: Sql): Promise<Result> {
  let total = 0;
  for (const part of statement.parts) total += bytesOf(part);
  if (total <= SAFE_BYTES) return session.run(statement);
  const limit = (await packetLimit(session)) * 0.9;
  if (total <= limit) return session.run(statement);

  const parts = [...statement.parts];
  const variables: Sql[] = [];
  const largestFirst = parts.map((part, at) => ({ at, bytes: bytesOf(part) })).sort((a, b) => b.bytes - a.bytes);
  for (const { at, bytes } of largestFirst) {
    const value = valueOf(parts[at] as Part);
    if (total <= limit || bytes === OVERHEAD || !(typeof value === 'string' || value instanceof Uint8Array)) break;
    const name = `@rowsmith_${variables.length}`;
    variables.push(raw(name));
    await setVariable(session, raw(name), value, Math.min(PIECE_BYTES, Math.floor(limit)));
    parts[at] = typeof value === 'string' ? `CONVERT(${name} USING utf8mb4)` : name;
    total -= bytes;
  }
  const result = await session.run(new Sql(parts));
  for (const variable of variables) await session.run(sql`SET ${variable} = NULL`);
  return result;
}
