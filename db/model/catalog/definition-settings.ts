import * as z from 'zod';
import { messageOf } from '../../base/errors/errors';
import { isExactNumber } from '../../base/errors/json';
import { parseBrief } from '../../base/syntax/parse-brief';
import { closed, exactlyOne, name, named } from './config-shapes';

const brief = name.superRefine((text, context) => {
  try {
    parseBrief(text);
  } catch (error) {
    context.addIssue({ code: 'custom', message: messageOf(error) });
  }
});

const bound = z.union([z.number(), z.string(), z.custom(isExactNumber).transform(String)]);

/** A method of Faker's, `false` to leave the column to its default, or the values to use. */
const sample = z.union([
  z.string().regex(/^\w+\.\w+$/, 'Expected a method of Faker, such as "person.fullName". A constant is {"value": …}.'),
  z.literal(false),
  closed({ value: z.unknown(), oneOf: z.array(z.unknown()).min(1), between: z.tuple([bound, bound]) })
    .partial()
    .refine(...exactlyOne(['value', 'oneOf', 'between'])),
]);

export type SampleSetting = z.infer<typeof sample>;

export const definitionSettings = {
  columns: named(brief),
  timestamps: z.boolean(),
  seed: z.union([z.literal(false), named(sample)]),
};
