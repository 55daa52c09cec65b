import * as z from 'zod';
import { byName } from '../../services/rows/inputs';

const spelling = { decimal: z.enum(['.', ',']).optional(), dateOrder: z.enum(['dmy', 'mdy', 'ymd']).optional() };
const names = z.array(z.string()).optional();
const steps = z.array(z.object({ step: z.string(), args: names }));
export const uploadInput = z.object({ upload: z.string() });

export const importInput = uploadInput.extend({
  model: z.string(),
  read: z.object({
    format: z.enum(['csv', 'json', 'xlsx']).optional(),
    encoding: z.string().optional(),
    delimiter: z
      .string()
      .regex(/^[^"\r\n]{1,2}$/)
      .optional(),
    sheet: z.string().optional(),
    headerLine: z.int().nonnegative().optional(),
  }),
  options: z.object({
    columns: byName(z.object({ to: z.string().nullish(), steps: steps.optional(), ...spelling })).optional(),
    nullText: z.string().optional(),
    mode: z.enum(['upsert', 'insert', 'ignore', 'update']).optional(),
    key: names,
    update: names,
    onUpdate: byName(z.string().nullable()).optional(),
    skipInvalid: z.boolean().optional(),
  }),
});

export type ImportInput = z.infer<typeof importInput>;
