import clsx from 'clsx';
import { CircleAlert, Plus, SearchX, Zap } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { MakeDialog } from '../../flows/actions/make-dialog';
import { actionUrl, useActions, WATCHING } from '../../flows/actions/use-actions';
import { readError } from '../../kit/api/read-error';
import { Link } from '../../kit/navigation/link';
import { Button } from '../../kit/ui/button';
import { PageHeader } from '../../kit/ui/page';
import { EmptyState, ErrorState, LoadingState } from '../../kit/ui/states';
import { ActionPane } from './action-pane';

function Group({ title, children }: { title: string; children: ReactNode[] }) {
  if (children.length === 0) return null;
  return (
    <div role="group" aria-label={title} className="space-y-0.5">
      <p className="px-2.5 pt-2 pb-1 text-2xs font-medium text-faint">{title}</p>
      {children}
    </div>
  );
}

/** `name` is the action that is open. Without one, that is the first. */
export function ActionsScreen({ name }: { name: string | null }) {
  const { data, error, refetch } = useActions(WATCHING);
  const [making, setMaking] = useState(false);
  const { actions = [], broken = [] } = data ?? {};
  const open = name ?? actions[0]?.name;
  const [action, failed] = [actions.find((each) => each.name === open), broken.find((each) => each.name === open)];

  const link = (key: string, target: string, icon: ReactNode, label: string, hint?: string) => (
    <Link
      key={key}
      href={actionUrl(target)}
      aria-current={target === open}
      className={clsx(
        'flex h-8 items-center gap-2 rounded-md px-2.5',
        target === open ? 'bg-hover font-medium' : 'hover:bg-subtle',
      )}
    >
      {icon}
      <span className="flex-1 truncate">{label}</span>
      {hint && <span className="max-w-24 truncate text-xs font-normal text-muted">{hint}</span>}
    </Link>
  );
  const links = (builtIn: boolean) =>
    actions
      .filter(({ source }) => (source === null) === builtIn)
      .map((each) => link(each.name, each.name, <Zap className="text-faint" />, each.title, each.model));

  return (
    <>
      <PageHeader title="Actions">
        <Zap className="text-faint" />
        <h1 className="flex-1 font-semibold">Actions</h1>
        <Button onClick={() => setMaking(true)}>
          <Plus />
          New action
        </Button>
      </PageHeader>
      {data ? (
        <div className="flex min-h-0 flex-1">
          <nav aria-label="Actions" className="w-72 max-w-[40%] shrink-0 space-y-2 overflow-y-auto border-r p-1.5">
            <Group title="This project">{links(false)}</Group>
            <Group title="Did not load">
              {broken.map((each) =>
                link(each.source + each.name, each.name, <CircleAlert className="text-danger" />, each.name),
              )}
            </Group>
            <Group title="Built in">{links(true)}</Group>
          </nav>
          {action ? (
            <div className="relative min-w-0 flex-1 overflow-y-auto">
              <div className="mx-auto max-w-3xl space-y-4 p-6">
                <ActionPane key={action.name} action={action} />
              </div>
            </div>
          ) : failed ? (
            <ErrorState title={`${failed.source} did not load`}>{failed.error}</ErrorState>
          ) : (
            <EmptyState icon={<SearchX />} title={`There is no action "${open ?? ''}"`} />
          )}
        </div>
      ) : error ? (
        <ErrorState
          title="The actions cannot be listed"
          action={<Button onClick={() => void refetch()}>Try again</Button>}
        >
          {readError(error).message}
        </ErrorState>
      ) : (
        <LoadingState />
      )}
      {making && <MakeDialog kind="action" onClose={() => setMaking(false)} />}
    </>
  );
}
