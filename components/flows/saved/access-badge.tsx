import { ShieldCheck } from 'lucide-react';
import { parseJson, stringifyJson } from '@/db/base/errors/json';
import type { Model } from '@/db/model/types/types';
import { Badge } from '../../kit/ui/badge';
import { Popover } from '../../kit/ui/popover';

/** Says that some of a model's rows are never shown, and why. */
export function AccessBadge({ model }: { model: Model }) {
  const trigger = (
    <button type="button" className="flex rounded">
      <Badge tone="warning">
        <ShieldCheck />
        access scope
      </Badge>
    </button>
  );
  return (
    <Popover label="Access scope" trigger={trigger} className="w-80 p-3">
      <p className="text-muted">
        rowsmith.json holds every read of <span className="font-medium text-ink">{model.name}</span> to these
        conditions. Other rows are not shown, counted or exported.
      </p>
      <pre className="mt-2 rounded-md border bg-subtle p-2 font-mono text-xs wrap-anywhere whitespace-pre-wrap">
        {stringifyJson(parseJson(model.access ?? '{}'), 2)}
      </pre>
    </Popover>
  );
}
