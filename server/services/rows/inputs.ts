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
