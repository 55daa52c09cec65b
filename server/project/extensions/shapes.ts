import * as z from 'zod';
import { messageOf, RowsmithError } from '../../../db/base/errors/errors';
import { formatPath } from '../../../db/base/syntax/parse-error';
import { closed, conditions, name, named } from '../../../db/model/catalog/config-shapes';
import { PARAM_TYPES, readParam } from '../../../db/tools/actions/params';
import type { Action, Plugin } from '../../../db/tools/actions/types';

const callable = z.custom<(...args: never[]) => unknown>(
  (value) => typeof value === 'function',
  'Expected a function.',
);

const param = closed({
  type: z.enum(PARAM_TYPES),
  label: name.optional(),
  description: z.string().optional(),
  default: z.union([z.string(), z.number(), z.boolean()]).optional(),
  optional: z.boolean().optional(),
  min: z.number().optional(),
  max: z.number().optional(),
  options: z.array(name).min(1).optional(),
  model: name.optional(),
  validate: callable.optional(),
}).superRefine(({ validate: _, ...given }, context) => {
  const needed = given.type === 'choice' ? 'options' : given.type === 'row' ? 'model' : 'type';
  try {
    if (given[needed] === undefined) context.addIssue(`A ${given.type} needs its "${needed}".`);
    else if (given.default !== undefined) readParam(given, undefined);
  } catch (error) {
    context.addIssue({ code: 'custom', path: ['default'], message: messageOf(error) });
  }
});

const action = closed({
  title: name,
  description: z.string().optional(),
  model: name.optional(),
  params: named(param).optional(),
  // The object is closed for the sake of this one: misspelt, it would let everyone in.
  authorize: callable.optional(),
  handle: callable,
});

const plugin = closed({
  name,
  uses: z.array(z.union([name, z.looseObject({ name })])).optional(),
  register: callable.optional(),
  boot: callable.optional(),
});

export const CONTRIBUTION_SHAPES = {
  service: z.unknown(),
  action,
  scope: conditions,
  cast: z.object({ read: callable, write: callable }),
  'import step': closed({ label: name.optional(), args: z.array(name).optional(), apply: callable }),
  namespace: named(callable),
};

/** Throws all that is wrong with something that an extension gave. */
export function checkShape(shape: z.ZodType, value: unknown, subject: string): void {
  const issues = shape.safeParse(value).error?.issues ?? [];
  const mistakes = issues.map(({ path, message }) => {
    const text = message.replace(/^Invalid input: e/, 'E').replace(/(?<![.?])$/, '.');
    return path.length > 0 ? `At ${formatPath(path as string[])}: ${text}` : text;
  });
  if (mistakes.length > 0) throw new RowsmithError('INVALID_FILE', `${subject} is not valid. ${mistakes.join(' ')}`);
}

export function asAction(value: unknown): Action {
  checkShape(action, value, 'The default export, as an action,');
  return value as Action;
}

export function asPlugin(value: unknown): Plugin {
  checkShape(plugin, value, 'The default export, as a plugin,');
  return value as Plugin;
}
