import type { Model } from '@/db/model/types/types';
import { Badge } from './badge';
import { kindOf } from './model-icon';

/** What sets a model apart from a plain table. */
export function ModelBadges({ model }: { model: Model }) {
  const kind = kindOf(model);
  return (
    <>
      {kind !== 'table' && <Badge>{kind}</Badge>}
      {model.kind === 'table' && model.key.length === 0 && !model.problem && (
        <Badge title={model.readOnly ?? undefined}>no key</Badge>
      )}
      {model.trashProblem && (
        <Badge tone="warning" title={model.trashProblem}>
          trash unusable
        </Badge>
      )}
      {model.problem && (
        <Badge tone="warning" title={model.problem}>
          cannot be read
        </Badge>
      )}
    </>
  );
}
