import { isDeepStrictEqual } from 'node:util';
import * as z from 'zod';
import { RowsmithError } from '../../db/base/errors/errors';
import type { Mistake } from '../../db/model/catalog/catalog';
import { factsOf } from '../../db/model/catalog/facts';
import { settingsOf } from '../../db/model/catalog/model-settings';
import type { Connection } from './connection';
import { editConfig, previewConfig } from './edit-config';

/** What the model's page shows besides the catalog. */
export async function modelPage(connection: Connection, name: string) {
  const database = await connection.database();
  const catalog = await database.catalog();
  const { error } = connection.project.configFile.read();
  const page = factsOf(catalog, database.config, catalog.model(name));
  return { ...page, mistakes: [...(error ? [error.message] : []), ...page.mistakes] };
}

/** Without a `value`, the setting is removed. `entry` is one relation of `relations`. */
export const settingInput = z.object({
  model: z.string(),
  setting: z.string(),
  entry: z.string().optional(),
  value: z.unknown().optional(),
});

/** Writes one setting of a model, unless that would bring a mistake into rowsmith.json, there or elsewhere. */
export async function changeSetting(connection: Connection, input: z.infer<typeof settingInput>): Promise<void> {
  const { model, setting, entry, value } = input;
  const { readOnly } = connection.project;
  if (readOnly !== null) throw new RowsmithError('READ_ONLY', readOnly);
  const database = await connection.database();
  const catalog = await database.catalog();
  const { key } = settingsOf(catalog, database.config, catalog.model(model));
  const edit = { path: ['models', key, setting, ...(entry === undefined ? [] : [entry])], value };
  const { mistakes } = await database.catalogWith(previewConfig(connection.project, edit));
  // Outside the edited setting, an old mistake is known by its place: the name that its message suggests may change.
  const isOld = ({ message, path = [] }: Mistake) => {
    const isEdited = edit.path.every((step, index) => step === path[index]);
    return catalog.mistakes.some((old) => old.message === message || (!isEdited && isDeepStrictEqual(old.path, path)));
  };
  const mistake = mistakes.find((each) => !isOld(each));
  if (mistake) throw new RowsmithError('INVALID_CONFIG', mistake.message);
  editConfig(connection.project, edit);
}
