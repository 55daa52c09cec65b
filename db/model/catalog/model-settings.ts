import type { Model } from '../types/types';
import type { Catalog } from './catalog';
import type { Config, ModelSettings } from './config';

/** A model's entry in `rowsmith.json`, and the key that it has there or would get. */
export function settingsOf(catalog: Catalog, config: Config, model: Model): { key: string; settings: ModelSettings } {
  const entries = Object.entries(config.models ?? {});
  const [key, settings] = entries.find(([name]) => catalog.find(name) === model) ?? [model.name, {}];
  return { key, settings };
}
