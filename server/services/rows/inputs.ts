import * as z from 'zod';
import { isObject } from '../../../db/base/errors/json';

/** Values by the name of a column. Unlike `z.record`, it does not drop one that is called `__proto__`. */
export function byName<Item extends z.ZodType>(item: Item) {
  return z.custom<Record<string, z.input<Item>>>(isObject, 'Expected an object.').transform((given, context) => {
    const entries = Object.entries(given).flatMap(([name, value]) => {
      const { success, data, error } = item.safeParse(value);
      for (const issue of error?.issues ?? []) context.addIssue({ ...issue, path: [name, ...issue.path] });
      return success ? [[name, data] as const] : [];
    });
    return Object.fromEntries(entries);
  });
}

export const valueInput = z.union([z.null(), z.boolean(), z.number(), z.string()]);

/** `conditions` is JSON text, so that long numbers keep their digits. */
export const queryInput = z.object({
  model: z.string(),
  conditions: z.string(),
  params: byName(z.union([z.string(), z.array(z.string())])).optional(),
});

export const pageInput = queryInput.extend({
  size: z.int().min(1).max(1000),
  cursor: z.string().optional(),
  last: z.boolean().optional(),
});

/** The rows to write to. `all` is consent to conditions that leave no row out. */
export const selectionInput = queryInput.extend({ all: z.boolean().optional() });

/** `key` is JSON text, or the bare value of the model's route key. */
export const recordInput = z.object({ model: z.string(), key: z.string() });

export type QueryInput = z.infer<typeof queryInput>;
export type PageInput = z.infer<typeof pageInput>;
export type RecordInput = z.infer<typeof recordInput>;
