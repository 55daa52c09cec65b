import * as z from 'zod';
import { requireColumn, requireRelation } from '../types/lookup';
import type { Column, Model, ModelBehaviours } from '../types/types';
import { closed, name, names } from './config-shapes';
import { requireUnconstrained } from './hops';
import type { Applying } from './settings';

export const behaviourSettings = {
  slug: closed({ from: name, column: name.optional(), regenerate: z.boolean().optional() }),
  uuid: z.union([name, z.literal(false)]),
  ulid: z.union([name, z.literal(false)]),
  touches: names,
};

export const noBehaviours = (): ModelBehaviours => ({ slug: null, identifiers: [], touches: [], trashProblem: null });

/** The characters of each kind of identifier. As bytes, both take 16. */
const LENGTHS = { uuid: 36, ulid: 26 };

const holdsText = ({ kind, type, length = Infinity }: Column, least: number) =>
  (kind === 'text' || (kind === 'other' && /^$|citext$|^ulid$/.test(type))) && length >= least;

function slugOf(model: Model, { column = 'slug', from, regenerate = false }: z.infer<typeof behaviourSettings.slug>) {
  const [target, source] = [requireColumn(model, column), requireColumn(model, from)];
  if (!holdsText(target, 1) || target.generated !== undefined)
    throw new Error(`"${target.name}" cannot hold a slug: it must be a plain column of text.`);
  if (source === target) throw new Error('A slug cannot be made from itself.');
  if (source.secret) throw new Error(`"${source.name}" is a secret, which its slug would show.`);
  return { column: target.name, from: source.name, regenerate };
}

function identifierColumn(model: Model, given: string, kind: keyof typeof LENGTHS): string {
  const column = requireColumn(model, given);
  const holdsBytes = column.kind === 'bytes' && (column.length ?? 16) >= 16;
  if ((holdsText(column, LENGTHS[kind]) || holdsBytes || column.kind === 'uuid') && column.generated === undefined)
    return column.name;
  throw new Error(
    `"${column.name}" cannot hold a ${kind.toUpperCase()}: it needs ${LENGTHS[kind]} characters, 16 bytes or the type uuid.`,
  );
}

export function applyBehaviours({ model, settings, attempt }: Applying): void {
  const { slug, touches } = settings;
  if (slug) attempt(['slug'], () => (model.slug = slugOf(model, slug)));
  for (const kind of ['uuid', 'ulid'] as const) {
    const given = settings[kind];
    if (given === false) model.identifiers = model.identifiers.filter((other) => other.kind !== kind);
    if (!given) continue;
    attempt([kind], () => {
      const column = identifierColumn(model, given, kind);
      model.identifiers = [...model.identifiers.filter((other) => other.column !== column), { column, kind }];
    });
  }
  if (touches)
    attempt(
      ['touches'],
      () => (model.touches = touches.map((path) => requireUnconstrained(requireRelation(model, path)).name)),
    );
}
