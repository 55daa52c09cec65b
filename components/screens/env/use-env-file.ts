import { keepPreviousData, useQuery, useQueryClient } from '@tanstack/react-query';
import { useRef } from 'react';
import type { EnvDraft, Edit, ItemName } from '@/server/features/env/edit-schema';
import type { Dialect } from '@/server/readers/dotenv/types';
import { useTRPC, useTRPCClient } from '../../kit/api/trpc';
import { setUnsaved, unsavedOf, useUnsaved, type Unsaved } from './unsaved-store';

/** One env file with its unsaved edits. The server makes each edit in memory, so a bad one is refused at once. */
export function useEnvFile(file: string, dialect: Dialect | undefined) {
  const trpc = useTRPC();
  const client = useTRPCClient();
  const queryClient = useQueryClient();
  const unsaved = useUnsaved(file);
  const draftOf = ({ version, steps }: Unsaved, name = file): EnvDraft => {
    return { file: name, dialect, version: steps.length > 0 ? version : undefined, edits: steps.flat() };
  };
  const draft = draftOf(unsaved);
  const query = useQuery(
    trpc.env.view.queryOptions(draft, {
      placeholderData: keepPreviousData,
      // The masks in typed text are numbered for the file as it was shown.
      refetchOnWindowFocus: unsaved.text === undefined,
    }),
  );
  const view = query.data;
  const lastStep = useRef<Promise<unknown>>(null);

  async function adopt(next: Unsaved, name = file) {
    const checked = await client.env.view.query(draftOf(next, name));
    const settled = { ...next, version: checked.version };
    queryClient.setQueryData(trpc.env.view.queryKey(draftOf(settled, name)), checked);
    setUnsaved(name, settled);
    return checked;
  }

  /** Adds a step, after any text that has been typed. It rejects, and changes nothing, if an edit is refused. */
  function stage(edits: Edit[], name = file) {
    const step = async () => {
      const { version = name === file ? view?.version : undefined, steps, text } = unsavedOf(name);
      const typed: Edit[] = text === undefined ? [] : [{ kind: 'text', text }];
      return adopt({ version, steps: [...steps, typed, edits].filter(({ length }) => length > 0) }, name);
    };
    // One at a time, so that a quick second click builds on the first.
    return (lastStep.current = lastStep.current?.then(step, step) ?? step());
  }

  const { steps, text } = unsaved;
  return {
    view,
    error: query.error,
    draft,
    text,
    dirty: steps.length > 0 || text !== undefined,
    stage,
    type: (typed: string) =>
      setUnsaved(file, {
        version: unsaved.version ?? view?.version,
        steps,
        text: typed === view?.text ? undefined : typed,
      }),
    undo: () =>
      setUnsaved(file, { ...unsaved, text: undefined, steps: text === undefined ? steps.slice(0, -1) : steps }),
    discard: () => {
      setUnsaved(file);
      void queryClient.invalidateQueries(trpc.env.pathFilter());
    },
    /** Makes the edits again, on the file as it is now. A whole text would undo what someone else has changed. */
    redo: text === undefined && steps.flat().every(({ kind }) => kind !== 'text') ? () => adopt({ steps }) : undefined,
    reveal: (item: ItemName) => client.env.reveal.mutate({ ...draft, version: draft.version ?? view?.version, item }),
    /** Writes a draft of this file, and shows the result. */
    async save(saving: EnvDraft & { version: string }) {
      const { backup } = await client.env.save.mutate(saving);
      const clean = draftOf({ steps: [] });
      queryClient.setQueryData(trpc.env.view.queryKey(clean), await client.env.view.query(clean));
      setUnsaved(file);
      for (const stale of [trpc.env.files.queryFilter(), trpc.env.backups.queryFilter(), trpc.project.pathFilter()]) {
        void queryClient.invalidateQueries(stale);
      }
      return backup;
    },
  };
}

export type EnvFile = ReturnType<typeof useEnvFile>;
