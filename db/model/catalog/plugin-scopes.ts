import { messageOf } from '../../base/errors/errors';
import { stringifyJson } from '../../base/errors/json';
import { parseFilter } from '../../base/syntax/parse-conditions';
import { paramsOf } from '../../base/syntax/parse-params';
import { defineEntry } from '../types/lookup';
import type { Catalog } from './catalog';

/** Runs before the settings, so that a scope in `rowsmith.json` wins over a plugin's of the same name. */
export function applyPluginScopes(catalog: Catalog): void {
  for (const [model, scopes] of Object.entries(catalog.extensions.scopes)) {
    for (const [name, document] of Object.entries(scopes)) {
      try {
        parseFilter(document, []);
        const scope = { conditions: stringifyJson(document), params: paramsOf(document) };
        defineEntry(catalog.model(model).scopes, name, scope);
      } catch (error) {
        const message = `A plugin's scope "${name}" of "${model}" cannot be used. ${messageOf(error)}`;
        catalog.mistakes.push({ message });
      }
    }
  }
}
