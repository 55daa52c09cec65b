import * as z from 'zod';
import { RowsmithError } from '../../db/base/errors/errors';
import { isObject } from '../../db/base/errors/json';
import { readConditions } from '../../db/base/syntax/parse';
import { entryOf } from '../../db/model/types/lookup';
import { contextOf } from '../../db/read/query/run';
import { usersOf, valueToSave } from '../../db/read/saved/saved';
import type { Connection } from './connection';
import { editConfig } from './edit-config';

/** A saved query, or a scope or column set of `model`. */
export const savedName = z.object({
  kind: z.enum(['query', 'scope', 'columnSet']),
  model: z.string(),
  name: z.string(),
});
type SavedName = z.infer<typeof savedName>;

export const saveInput = savedName.extend({
  conditions: z.string(),
  columns: z.array(z.string()).optional(),
  replace: z.boolean().optional(),
});

const NOUNS = { query: 'saved query', scope: 'scope', columnSet: 'column set' };
const LONGEST_NAME = 80;

function checkName(name: string): void {
  if (name === '' || name.length > LONGEST_NAME || name === '__proto__' || /^\s|\s$|\p{Cc}/u.test(name))
    throw new RowsmithError('INVALID_VALUE', `A name is one line of 1 to ${LONGEST_NAME} characters.`);
}

/** The list in rowsmith.json that holds things of this kind. */
async function locate(connection: Connection, { kind, model }: SavedName) {
  const database = await connection.database();
  const context = await contextOf(database);
  const { config = {}, error } = connection.project.configFile.read();
  if (error) throw error;
  const { catalog } = context;
  const key = Object.keys(config.models ?? {}).find((name) => catalog.find(name)?.name === model) ?? model;
  const path = kind === 'query' ? ['queries'] : ['models', key, `${kind}s`];
  const list = path.reduce<unknown>((inner, step) => (isObject(inner) ? entryOf(inner, step) : undefined), config);
  const has = (name: string) => isObject(list) && Object.hasOwn(list, name);
  const checkFree = (name: string) => {
    if (has(name)) throw new RowsmithError('CONFLICT', `There is already a ${NOUNS[kind]} "${name}".`);
  };
  const checkUnused = (name: string) => {
    if (!has(name)) throw new RowsmithError('NOT_FOUND', `rowsmith.json has no ${NOUNS[kind]} "${name}".`);
    const users = kind === 'query' ? [] : usersOf(context, config, kind, catalog.model(model), name);
    if (users.length > 0)
      throw new RowsmithError('CONFLICT', `"${name}" is used by ${users.join(' and ')}. Change that first.`);
  };
  return { context, path, checkFree, checkUnused };
}

export async function save(connection: Connection, input: z.infer<typeof saveInput>): Promise<void> {
  const { context, path, checkFree } = await locate(connection, input);
  const { kind, name, columns = [] } = input;
  checkName(name);
  const model = context.catalog.model(input.model);
  const value = valueToSave(context, { kind, name, model }, readConditions(input.conditions), columns);
  if (!input.replace) checkFree(name);
  editConfig(connection.project, { path: [...path, name], value });
}

export async function renameSaved(connection: Connection, input: SavedName & { to: string }): Promise<void> {
  if (input.to === input.name) return;
  const { path, checkFree, checkUnused } = await locate(connection, input);
  checkName(input.to);
  checkUnused(input.name);
  checkFree(input.to);
  editConfig(connection.project, { path: [...path, input.name], rename: input.to });
}

export async function removeSaved(connection: Connection, input: SavedName): Promise<void> {
  const { path, checkUnused } = await locate(connection, input);
  checkUnused(input.name);
  editConfig(connection.project, { path: [...path, input.name], value: undefined });
}
