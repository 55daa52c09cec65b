import type { Model } from '@/db/model/types/types';
import { bestMatches } from '../kit/ui/match';

export interface ModelGroup {
  title: string;
  entries: { model: Model; text: string; partitions: Model[] }[];
}

/** The sidebar's groups: tables, pivots, views, then each other schema. A search gives one flat group, best first. */
export function groupModels(models: readonly Model[], search: string): ModelGroup[] {
  if (search.trim() !== '') {
    const found = bestMatches(models, search, (model) => model.name);
    const entries = found.map((model) => ({ model, text: model.name, partitions: [] }));
    return entries.length > 0 ? [{ title: 'Matches', entries }] : [];
  }

  const byName = new Map(models.map((model) => [model.name, model]));
  const rootOf = (model: Model): Model => {
    const parent = byName.get(model.partitionOf ?? '');
    return parent ? rootOf(parent) : model;
  };
  const partitions = models.filter((model) => rootOf(model) !== model);
  const groups = new Map<string, ModelGroup['entries']>([
    ['Tables', []],
    ['Pivots', []],
    ['Views', []],
  ]);
  for (const model of models) {
    if (rootOf(model) !== model) continue;
    const title = model.schema
      ? `Schema ${model.schema}`
      : model.kind === 'view'
        ? 'Views'
        : model.pivot
          ? 'Pivots'
          : 'Tables';
    const entry = { model, text: model.table, partitions: partitions.filter((part) => rootOf(part) === model) };
    groups.set(title, [...(groups.get(title) ?? []), entry]);
  }
  return [...groups].map(([title, entries]) => ({ title, entries })).filter(({ entries }) => entries.length > 0);
}
