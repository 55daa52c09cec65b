import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type * as z from 'zod';
import { isDiskFull, writeFailure } from '../../../db/base/errors/disk';
import { RowsmithError } from '../../../db/base/errors/errors';
import type { Catalog } from '../../../db/model/catalog/catalog';
import { settingsOf } from '../../../db/model/catalog/model-settings';
import { attributeOf } from '../../../db/model/types/attributes';
import { briefColumns } from '../../../db/model/types/brief';
import type { Model } from '../../../db/model/types/types';
import type { Connection } from '../../project/connection';
import { editConfig } from '../../project/edit-config';
import { findFiles } from '../../project/extensions/discovery';
import type { Project } from '../../project/project';
import { save } from '../../project/saved';
import { CHORE_NAMES } from './chore-names';
import type { makeInput } from './inputs';
import { actionStarter, pluginStarter } from './starters';

/** `conditions` are a query's, as JSON text. */
export type MakeRequest = z.infer<typeof makeInput> & { conditions?: string };

type Warn = (message: string) => void;

const WORD = '[A-Za-z][\\w-]{0,79}';
const FILE_NAMES = { action: new RegExp(`^(?:${WORD}/){0,4}${WORD}$`), plugin: new RegExp(`^${WORD}$`) };

function writeCode({ directory }: Project, kind: 'action' | 'plugin', name: string, code: () => string): string {
  if (!FILE_NAMES[kind].test(name)) {
    throw new RowsmithError(
      'USAGE',
      `"${name}" cannot name the ${kind}. Start with a letter, and use letters, digits, "-" and "_".`,
    );
  }
  if (kind === 'action' && CHORE_NAMES.some((chore) => chore === name))
    throw new RowsmithError('CONFLICT', `"${name}" is the name of a built-in action. Choose another.`);
  const taken = findFiles(directory, `${kind}s`, undefined).find(
    (file) => file.name.toLowerCase() === name.toLowerCase(),
  );
  if (taken) throw new RowsmithError('CONFLICT', `${taken.source} already exists, and is left as it is.`);
  const file = join(directory, 'rowsmith', `${kind}s`, `${name}.ts`);
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, code(), { flag: 'wx' });
  } catch (cause) {
    // A full disk leaves an empty file, which would keep the name taken.
    if (isDiskFull(cause, directory)) rmSync(file, { force: true });
    throw new RowsmithError('INVALID_FILE', `${file} cannot be written: ${writeFailure(cause, directory)}`, { cause });
  }
  return file;
}

/** What has been worked out about a table, as the settings that say so. A guess that would write is not among them. */
function modelSettings(model: Model): Record<string, unknown> {
  const names = model.label.map((column) => attributeOf(model, column));
  const [label, second] = names;
  return {
    columns: briefColumns(model),
    ...(label !== undefined && { label: second === undefined ? label : names }),
    ...(model.softDelete !== null && { softDelete: model.softDelete }),
  };
}

async function makeModel(connection: Connection, name: string, warn?: Warn): Promise<void> {
  await connection.refresh();
  const catalog = await connection.catalog();
  const model = catalog.model(name);
  if (model.kind === 'view')
    throw new RowsmithError('USAGE', `"${model.name}" is a view. Only a table has a definition.`);
  const { key, settings } = settingsOf(catalog, connection.project.configFile.read().config ?? {}, model);
  if ('columns' in settings)
    throw new RowsmithError('CONFLICT', `rowsmith.json already defines "${model.name}", and is left as it is.`);
  const missing = Object.entries(modelSettings(model)).filter(([setting]) => !(setting in settings));
  editConfig(connection.project, ...missing.map(([setting, value]) => ({ path: ['models', key, setting], value })));
  const described = briefColumns(model);
  for (const column of model.columns.filter((each) => !Object.hasOwn(described, each.name)))
    warn?.(`"${column.name}" is left out: a definition cannot describe it, so sync would not create it.`);
}

/** The model that a query's name speaks of, else the first table. */
function likelyModel({ models }: Catalog, name: string): Model {
  const readable = models.filter(({ problem }) => problem === null);
  const named = readable.filter(({ table }) =>
    name.toLowerCase().replaceAll(/[ -]/g, '_').includes(table.toLowerCase()),
  );
  const model = named.sort((a, b) => b.table.length - a.table.length)[0] ?? readable[0];
  if (!model) throw new RowsmithError('NOT_FOUND', 'The database has no table to query.');
  return model;
}

async function makeQuery(connection: Connection, { name, model: given, conditions }: MakeRequest): Promise<void> {
  const catalog = await connection.catalog();
  const model = given === undefined ? likelyModel(catalog, name) : catalog.model(given);
  const newest = model.createdAt ?? model.key[0];
  const starter = {
    ...(newest !== undefined && { __orderBy: { [attributeOf(model, newest)]: 'desc' } }),
    __limit: 100,
  };
  await save(connection, { kind: 'query', name, model: model.name, conditions: conditions ?? JSON.stringify(starter) });
}

/** Writes something small that works, and never over anything. Gives the path of the file. */
export async function make(connection: Connection, request: MakeRequest, warn?: Warn): Promise<{ file: string }> {
  const { kind, name } = request;
  const { readOnly } = connection.project;
  if (readOnly !== null) throw new RowsmithError('READ_ONLY', readOnly);
  if (request.model !== undefined && kind !== 'action' && kind !== 'query')
    throw new RowsmithError('USAGE', '--model is for an action or a query.');
  if (request.conditions !== undefined && kind !== 'query') throw new RowsmithError('USAGE', '--where is for a query.');

  if (kind === 'plugin') return { file: writeCode(connection.project, kind, name, () => pluginStarter(name)) };
  if (kind === 'action') {
    const model = request.model === undefined ? undefined : (await connection.catalog()).model(request.model);
    return { file: writeCode(connection.project, kind, name, () => actionStarter(name, model)) };
  }
  await (kind === 'model' ? makeModel(connection, name, warn) : makeQuery(connection, request));
  return { file: connection.project.configFile.path };
}
