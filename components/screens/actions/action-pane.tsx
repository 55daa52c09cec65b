import { useState } from 'react';
import { ActionForm } from '../../flows/actions/action-form';
import type { ListedAction } from '../../flows/actions/use-actions';
import { useCatalog } from '../../kit/api/use-catalog';
import { Link } from '../../kit/navigation/link';
import { browseUrl } from '../../kit/navigation/urls';
import { Badge } from '../../kit/ui/badge';
import { deferred } from '../../kit/ui/deferred';
import { Notice } from '../../kit/ui/states';
import { conditionsOf } from '../../widgets/builder/condition-dialog';
import { sourceOf } from '../../widgets/builder/state/fields';
import { newGroup } from '../../widgets/builder/state/tree';

const ConditionEditor = deferred(async () => (await import('../../widgets/builder/condition-editor')).ConditionEditor);

function ModelActionForm({ action, name }: { action: ListedAction; name: string }) {
  const { byName, isPending } = useCatalog();
  const [group, setGroup] = useState(() => newGroup('and'));
  const [model, conditions] = [byName.get(name), conditionsOf(group)];
  if (!model)
    return !isPending && <Notice>It belongs to the model "{name}", which this database does not have.</Notice>;
  return (
    <ActionForm action={action} target={conditions === null ? null : { conditions, all: true }}>
      <p className="mb-2 text-muted">
        <span className="font-medium text-ink">{conditions === '{}' ? 'On all rows' : 'On the matching rows'}</span> of{' '}
        {name}. To pick rows by hand,{' '}
        <Link
          href={browseUrl({ model: name, where: conditions ?? '{}' })}
          className="text-accent underline underline-offset-2"
        >
          open the grid
        </Link>
        .
      </p>
      <ConditionEditor source={sourceOf(model)} group={group} onChange={setGroup} />
    </ActionForm>
  );
}

export function ActionPane({ action }: { action: ListedAction }) {
  const { name, title, description, model, source } = action;
  return (
    <>
      <div>
        <div className="flex items-center gap-2">
          <h2 className="truncate text-base font-semibold tracking-tight">{title}</h2>
          {source === null && <Badge>built in</Badge>}
        </div>
        {description && <p className="mt-0.5 text-muted">{description}</p>}
        <p className="mt-1.5 flex flex-wrap gap-x-4 font-mono text-2xs text-faint">
          <span>rowsmith run {name}</span>
          <span>{source}</span>
        </p>
      </div>
      {model === undefined ? (
        <ActionForm action={action} />
      ) : (
        <ModelActionForm key={model} action={action} name={model} />
      )}
    </>
  );
}
