import { RowsmithError } from '../../../db/base/errors/errors';
import { suggest } from '../../../db/base/values/suggest';
import { attributeOf } from '../../../db/model/types/attributes';
import { prepareQuery, streamRows } from '../../../db/read/query/run';
import { ActionChange } from '../../../db/tools/actions/action-change';
import type { Target } from '../../../db/tools/actions/operations';
import { readParams, type GivenParams } from '../../../db/tools/actions/params';
import type { Action, ActionParam } from '../../../db/tools/actions/types';
import type { Connection } from '../../project/connection';
import { describeError } from '../../project/extensions/describe-error';
import { availableActions } from './available';
import { choresOf } from './chores';
import { rememberFor } from './memory';
import type { Run, Runnable } from './runnable';

export interface RunRequest {
  name: string;
  params: GivenParams;
  /** For a model's action. */
  target?: Target;
}

/** Every action that can be run, and the files that did not load. */
export async function actionsOf(connection: Connection) {
  const { plugins, actions } = await availableActions(connection.project);
  const database = await connection.database();
  const catalog = await database.catalog();
  const runnable = (name: string, source: string, action: Action): Runnable => ({
    ...{ name, source, title: action.title, description: action.description, params: action.params },
    model: action.model === undefined ? undefined : (catalog.find(action.model)?.name ?? action.model),
    async prepare(params, target) {
      const { environment } = await connection.status();
      const describe = (error: unknown) => describeError(error, connection.project.directory);
      const remember = rememberFor(action, database);
      return new ActionChange(action, { params, target, environment, describe, remember, services: plugins.services });
    },
  });
  const own = actions.flatMap(({ name, source, action }) => (action ? runnable(name, source, action) : []));
  return {
    actions: [...own, ...(await choresOf(connection))],
    broken: actions.flatMap(({ name, source, error }) => (error === undefined ? [] : { name, source, error })),
    brokenPlugins: plugins.entries.flatMap(({ source, error }) => (error === undefined ? [] : { source, error })),
  };
}

/** An action as the browser and `run --json` are told of it. */
export function listed({ name, source, title, description, model, params = {} }: Runnable) {
  const fields = Object.entries(params).map(([field, { validate: _, ...param }]) => ({ name: field, ...param }));
  return { name, source, title, description, model, params: fields };
}

async function findAction(connection: Connection, name: string): Promise<Runnable> {
  const { actions, broken } = await actionsOf(connection);
  const action = actions.find((each) => each.name === name);
  if (action) return action;
  const file = broken.find((each) => each.name === name);
  if (file) throw new RowsmithError('INVALID_FILE', `${file.source} did not load: ${file.error}`);
  const names = actions.map((each) => each.name);
  throw new RowsmithError('NOT_FOUND', `There is no action "${name}".${suggest(name, names)}`);
}

function checked(connection: Connection, action: Runnable, given: GivenParams) {
  const findRow = async (name: string, value: string) => {
    const database = await connection.database();
    const model = (await database.catalog()).model(name);
    const [key, second] = model.key.map((column) => attributeOf(model, column));
    if (key === undefined || second !== undefined)
      throw new RowsmithError('INVALID_FILE', `"${name}" has no key of one column to choose a row by.`);
    const query = await prepareQuery(database, name, { [key]: value, __select: [key] });
    const found = [];
    for await (const { rows } of streamRows(database, query)) found.push(...rows);
    if (!found[0]) throw new RowsmithError('NOT_FOUND', `"${name}" has no row with the ${key} ${value}.`);
    return found[0][0];
  };
  return readParams((action.params ?? {}) as Record<string, ActionParam>, given, findRow);
}

/** All that is wrong with the parameters, for the form to show. */
export async function paramProblems(connection: Connection, { name, params }: RunRequest) {
  return (await checked(connection, await findAction(connection, name), params)).problems;
}

/** The change that previews an action, and runs it. */
export async function prepareRun(connection: Connection, { name, params, target }: RunRequest): Promise<Run> {
  const action = await findAction(connection, name);
  if (action.model === undefined && target)
    throw new RowsmithError('USAGE', `"${name}" belongs to no model, so it takes no --where or --all.`);
  if (action.model !== undefined && !target)
    throw new RowsmithError(
      'USAGE',
      `"${name}" acts on rows of "${action.model}". Choose them with --where, or --all.`,
    );
  const { values, problems } = await checked(connection, action, params);
  if (problems.length > 0) {
    const lines = problems.map(({ param, message }) => `Parameter "${param}": ${message}`);
    throw new RowsmithError('INVALID_VALUE', lines.join('\n'));
  }
  return action.prepare(values, target);
}
