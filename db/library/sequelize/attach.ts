import { RowsmithError } from '../../base/errors/errors';
import { isObject, stringifyJson } from '../../base/errors/json';
import { parseConfig, type Config } from '../../model/catalog/config';
import { addAliases } from './aliases';
import { addHooks } from './hooks';
import { Host } from './host';
import { modelsOf, type ModelClass } from './internals';
import type { SequelizeLike } from './outlines';

const attached = new WeakSet<Host>();

/**
 * Gives the instance's models, present and future, the behaviours and names in `config`, which is what `rowsmith.json`
 * holds. It does not connect. A second call replaces the first one's settings.
 */
export function attach(sequelize: SequelizeLike, config: Config | { version: number }): void {
  const host = Host.of(sequelize);
  if (!isObject(config)) throw new RowsmithError('USAGE', 'attach takes the contents of rowsmith.json, as an object.');
  host.config = parseConfig(stringifyJson(config));
  host.forget();
  for (const model of modelsOf(host.app)) addAliases(host, model);
  if (attached.has(host)) return;
  attached.add(host);
  host.app.addHook('afterDefine', (model) => addAliases(host, model as ModelClass));
  addHooks(host);
}
