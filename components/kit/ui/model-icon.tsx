import { Eye, Layers, Link2, Table2, TriangleAlert } from 'lucide-react';
import type { Model } from '@/db/model/types/types';

export function kindOf(model: Model): 'view' | 'partition' | 'pivot' | 'table' {
  if (model.kind === 'view') return 'view';
  if (model.partitionOf) return 'partition';
  return model.pivot ? 'pivot' : 'table';
}

const icons = { view: Eye, partition: Layers, pivot: Link2, table: Table2 };

export function ModelIcon({ model }: { model: Model | undefined }) {
  if (model?.problem) return <TriangleAlert className="text-warning" />;
  const Icon = icons[model ? kindOf(model) : 'table'];
  return <Icon className="text-faint" />;
}
