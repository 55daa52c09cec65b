import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { Blocks, ChevronDown, Plus, RefreshCw } from 'lucide-react';
import { useEffect, useRef, useState } from 'react';
import { toast } from 'sonner';
import { MADE, MakeDialog, type MadeKind } from '../../flows/actions/make-dialog';
import { actionUrl, WATCHING } from '../../flows/actions/use-actions';
import { readError } from '../../kit/api/read-error';
import { useTRPC } from '../../kit/api/trpc';
import { useStatus } from '../../kit/api/use-status';
import { Link } from '../../kit/navigation/link';
import { Badge } from '../../kit/ui/badge';
import { Button } from '../../kit/ui/button';
import { Menu, MenuItem } from '../../kit/ui/menu';
import { PageHeader, Section } from '../../kit/ui/page';
import { ErrorState, LoadingState } from '../../kit/ui/states';
import { Table } from '../../kit/ui/table';
import { PluginCard } from './plugin-card';

function None({ children }: { children: string }) {
  return <p className="rounded-lg border border-dashed px-4 py-6 text-center text-muted">{children}</p>;
}

function Loaded() {
  const trpc = useTRPC();
  const queryClient = useQueryClient();
  const { data, error, refetch } = useQuery(trpc.actions.extensions.queryOptions(undefined, WATCHING));
  // Plugins add scopes and casts to the catalog, which the page otherwise keeps.
  const seen = useRef(data?.plugins);
  useEffect(() => {
    if (seen.current && seen.current !== data?.plugins) void queryClient.invalidateQueries(trpc.models.pathFilter());
    seen.current = data?.plugins;
  }, [data?.plugins, queryClient, trpc]);

  if (!data && !error) return <LoadingState />;
  if (!data) {
    return (
      <ErrorState
        title="The extensions cannot be listed"
        action={<Button onClick={() => void refetch()}>Try again</Button>}
      >
        {readError(error).message}
      </ErrorState>
    );
  }
  const { plugins, actions, excluded } = data;
  return (
    <div className="relative flex-1 overflow-y-auto">
      <div className="mx-auto max-w-4xl space-y-6 p-6">
        <Section
          title="Plugins"
          aside={plugins.length > 1 && <span className="text-xs text-faint">in the order of loading</span>}
        >
          {plugins.length === 0 ? (
            <None>There are none. A plugin is a file in rowsmith/plugins/, or a package that rowsmith.json names.</None>
          ) : (
            <ol className="space-y-2">
              {plugins.map((plugin, index) => (
                <PluginCard key={index} plugin={plugin} />
              ))}
            </ol>
          )}
        </Section>
        <Section title="Actions">
          {actions.length === 0 ? (
            <None>There are none. An action is a file in rowsmith/actions/, with a form, a preview and an undo.</None>
          ) : (
            <Table label="Loaded actions" headings={['Action', 'Title', 'Model', 'From']}>
              {actions.map(({ name, source, title, model, error: failure }) => (
                <tr key={source + name}>
                  <td>
                    <Link href={actionUrl(name)} className="font-mono text-xs text-accent hover:underline">
                      {name}
                    </Link>
                  </td>
                  {failure === undefined ? (
                    <>
                      <td>{title}</td>
                      <td className="text-muted">{model}</td>
                    </>
                  ) : (
                    <td colSpan={2} className="py-1.5 whitespace-normal text-danger">
                      <Badge tone="danger">did not load</Badge> {failure}
                    </td>
                  )}
                  <td className="font-mono text-xs text-faint">{source}</td>
                </tr>
              ))}
            </Table>
          )}
        </Section>
        {excluded.length > 0 && (
          <Section title="Left out" aside={<span className="text-xs text-faint">by rowsmith.json</span>}>
            <ul className="space-y-1 rounded-lg border px-3 py-2 font-mono text-xs text-muted">
              {excluded.map((source) => (
                <li key={source}>{source}</li>
              ))}
            </ul>
          </Section>
        )}
      </div>
    </div>
  );
}

export function ExtensionsScreen() {
  const queryClient = useQueryClient();
  const readOnly = useStatus()?.readOnly;
  const [making, setMaking] = useState<MadeKind | null>(null);
  const reload = useMutation(
    useTRPC().actions.reload.mutationOptions({
      onSuccess: () => queryClient.invalidateQueries(),
      onError: (error) => toast.error(readError(error).message),
    }),
  );
  return (
    <>
      <PageHeader title="Extensions">
        <Blocks className="text-faint" />
        <h1 className="flex-1 font-semibold">Extensions</h1>
        <Button variant="ghost" disabled={reload.isPending} onClick={() => reload.mutate()}>
          <RefreshCw />
          Reload
        </Button>
        <Menu
          align="end"
          trigger={
            <Button disabled={Boolean(readOnly)}>
              <Plus />
              New
              <ChevronDown />
            </Button>
          }
        >
          {(Object.keys(MADE) as MadeKind[]).map((kind) => (
            <MenuItem key={kind} onSelect={() => setMaking(kind)}>
              New {MADE[kind].noun}…
            </MenuItem>
          ))}
        </Menu>
      </PageHeader>
      <Loaded />
      {making && <MakeDialog kind={making} onClose={() => setMaking(null)} />}
    </>
  );
}
