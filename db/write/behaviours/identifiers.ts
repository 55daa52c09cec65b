import { randomUUID } from 'node:crypto';
import { monotonicFactory, ulidToUUID } from 'ulid';
import type { Cell } from '../../base/values/types';
import { realColumn } from '../../model/types/lookup';
import type { Model } from '../../model/types/types';
import { isBlank, setColumn, type Behaviour } from '../draft/behaviour';

// Those of one millisecond still sort in the order in which they were made.
const nextUlid = monotonicFactory();

/** A new identifier, in the form that its column holds. */
export function newIdentifier(model: Model, { column, kind }: Model['identifiers'][number]): Cell {
  const holds = realColumn(model, column).kind;
  if (kind === 'ulid' && holds !== 'uuid' && holds !== 'bytes') return nextUlid();
  const uuid = kind === 'ulid' ? ulidToUUID(nextUlid()).toLowerCase() : randomUUID();
  return holds === 'bytes' ? Buffer.from(uuid.replaceAll('-', ''), 'hex') : uuid;
}

/**
 * Gives new rows a UUID or a ULID, unless they have one. An apply draws others than its plan showed, which the digest
 * allows: it covers the rows that were there before.
 */
export const identifiers: Behaviour = {
  prepare(_draft, pending) {
    const { model, operation } = pending;
    for (const identifier of operation === 'insert' ? model.identifiers : []) {
      const position = pending.afterColumns.indexOf(identifier.column);
      const given = pending.rows.map(([, after]) => after[position] ?? null);
      if (!given.some(isBlank)) continue;
      const cells = given.map((cell) => (isBlank(cell) ? newIdentifier(model, identifier) : cell));
      setColumn(pending, identifier.column, cells);
    }
  },
};
