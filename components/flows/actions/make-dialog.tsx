import { useMutation, useQueryClient } from '@tanstack/react-query';
import { useId, useState } from 'react';
import { toast } from 'sonner';
import type { MakeRequest } from '@/server/features/actions/make';
import { readError } from '../../kit/api/read-error';
import { useTRPC } from '../../kit/api/trpc';
import { useCatalog } from '../../kit/api/use-catalog';
import { browseUrl } from '../../kit/navigation/urls';
import { useNavigate } from '../../kit/navigation/use-navigate';
import { Button } from '../../kit/ui/button';
import { Combobox } from '../../kit/ui/combobox';
import { Dialog } from '../../kit/ui/dialog';
import { Input } from '../../kit/ui/input';
import { Notice } from '../../kit/ui/states';
import { Field } from './param-fields';
import { actionUrl } from './use-actions';

export type MadeKind = MakeRequest['kind'];

export const MADE: Record<MadeKind, { noun: string; example?: string; text: (name: string) => string }> = {
  action: {
    noun: 'action',
    example: 'archive-drafts',
    text: (name) => `Writes rowsmith/actions/${name}.ts, ready to run.`,
  },
  plugin: {
    noun: 'plugin',
    example: 'billing',
    text: (name) => `Writes rowsmith/plugins/${name}.ts, with a service and a template function.`,
  },
  model: { noun: 'model definition', text: () => "Adds a table's columns and settings to rowsmith.json." },
  query: {
    noun: 'saved query',
    example: 'Latest orders',
    text: () => 'Adds a query for the latest rows to rowsmith.json.',
  },
};

/** Runs a generator. */
export function MakeDialog({
  kind,
  model: given = '',
  onClose,
}: {
  kind: MadeKind;
  model?: string;
  onClose: () => void;
}) {
  const navigate = useNavigate();
  const [trpc, queryClient, form] = [useTRPC(), useQueryClient(), useId()];
  const { models } = useCatalog();
  const [name, setName] = useState('');
  const [model, setModel] = useState(given);
  const make = useMutation(
    trpc.actions.make.mutationOptions({
      async onSuccess({ file }, made) {
        await queryClient.invalidateQueries();
        toast.success(`Wrote ${/(?:rowsmith\.json|rowsmith[\\/](?:actions|plugins)[\\/].*)$/.exec(file)?.[0] ?? file}`);
        onClose();
        if (kind === 'action') navigate(actionUrl(made.name));
        if (kind === 'query') navigate(`/browse?${new URLSearchParams({ query: made.name })}`);
        if (kind === 'model') navigate(browseUrl({ model, tab: 'structure' }));
      },
    }),
  );

  const { noun, example, text } = MADE[kind];
  const request = kind === 'model' ? { kind, name: model } : { kind, name: name.trim(), model: model || undefined };
  const ready = request.name !== '' && (kind !== 'query' || model !== '') && !make.isPending;
  const options = [
    ...(kind === 'action' ? [{ value: '', label: 'None: a global action' }] : []),
    ...models.filter((each) => kind === 'query' || each.kind === 'table').map((each) => ({ value: each.name })),
  ];
  const footer = (
    <>
      <Button onClick={onClose}>Cancel</Button>
      <Button type="submit" form={form} variant="primary" disabled={!ready}>
        Create
      </Button>
    </>
  );
  return (
    <Dialog title={`New ${noun}`} onClose={onClose} footer={footer}>
      <form
        id={form}
        className="space-y-3 p-4"
        onSubmit={(event) => {
          event.preventDefault();
          if (ready) make.mutate(request);
        }}
      >
        {example && (
          <Field label="Name">
            <Input
              autoFocus
              aria-label="Name"
              placeholder={example}
              value={name}
              onChange={(event) => setName(event.target.value)}
              className="w-full"
            />
          </Field>
        )}
        {kind !== 'plugin' && (
          <Field label={kind === 'model' ? 'Table' : 'Model'}>
            <Combobox
              label={kind === 'model' ? 'Table' : 'Model'}
              value={model || (kind === 'action' ? '' : null)}
              options={options}
              onChange={setModel}
              className="w-full"
            />
          </Field>
        )}
        <p className="text-xs text-faint">{text(name.trim() || 'NAME')} Nothing is overwritten.</p>
        {make.error && <Notice>{readError(make.error).message}</Notice>}
      </form>
    </Dialog>
  );
}
