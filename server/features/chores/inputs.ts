import * as z from 'zod';
import { MAX_DAYS } from '../../../db/tools/chores/trash-age';
import { byName, valueInput } from '../../services/rows/inputs';

/** The age at which rows in the trash count as old. */
export const daysInput = z.int().min(0).max(MAX_DAYS).optional();

export const columnInput = z.object({ model: z.string(), column: z.string() });

export const cacheInput = columnInput.extend({
  relation: z.string(),
  sum: z.string().nullable(),
  where: z.string(),
  withTrashed: z.boolean(),
});

export const seedInput = z.object({
  model: z.string(),
  count: z.number(),
  seed: z.number(),
  set: byName(valueInput),
  create: z.array(z.string()),
});
