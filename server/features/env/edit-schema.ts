import * as z from 'zod';
import { DIALECTS } from '../../readers/dotenv/types';

/** One of a sheet's items, as it stands after the edits before this one. */
const item = z.object({ key: z.string(), nth: z.number().int() });

const value = {
  value: z.string(),
  /** References in the value are meant as such. Otherwise the application reads back every character. */
  template: z.boolean().optional(),
  /** In Laravel, `null` and its like are meant as text. */
  asText: z.boolean().optional(),
};

const edit = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('add'), key: z.string(), after: item.optional(), ...value }),
  z.object({ kind: z.literal('set'), item, ...value }),
  z.object({ kind: z.literal('rename'), item, key: z.string() }),
  z.object({ kind: z.literal(['remove', 'comment', 'uncomment']), item }),
  z.object({ kind: z.literal('text'), text: z.string() }),
  z.object({ kind: z.literal('add-missing'), keys: z.array(z.string()).max(1000) }),
  z.object({ kind: z.literal('to-utf8') }),
  z.object({ kind: z.literal('restore'), backup: z.number().int() }),
]);

/** A file with edits that are not yet saved. */
export const draftSchema = z.object({
  file: z.string().optional(),
  dialect: z.enum(DIALECTS).optional(),
  /** Of the file that the edits were made to. They are refused if it has changed since. */
  version: z.string().optional(),
  edits: z.array(edit).max(1000).optional(),
});

export const revealSchema = draftSchema.extend({ item });

export type ItemName = z.infer<typeof item>;
export type Edit = z.infer<typeof edit>;
export type EnvDraft = z.infer<typeof draftSchema>;
export type TypedValue = z.infer<z.ZodObject<typeof value>>;
