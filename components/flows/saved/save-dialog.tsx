import { useState } from 'react';
import { parseJson } from '@/db/base/errors/json';
import { attributeOf } from '@/db/model/types/attributes';
import { describeQuery } from '@/db/model/types/describe';
import type { Model } from '@/db/model/types/types';
import type { SavedKind } from '@/db/read/saved/saved';
import { readError } from '../../kit/api/read-error';
import { useCatalog } from '../../kit/api/use-catalog';
import { useStatus } from '../../kit/api/use-status';
import { Button } from '../../kit/ui/button';
import { Dialog } from '../../kit/ui/dialog';
import { Input } from '../../kit/ui/input';
import { Segmented } from '../../kit/ui/segmented';
import { Notice } from '../../kit/ui/states';
import { withColumnSet, withScope } from '../rows/conditions';
import type { Browse } from '../rows/use-browse';
import { useLayout } from '../rows/use-layout';
import { KINDS } from './kinds';
import { SavedRow } from './saved-row';
import { useSavedQueries } from './use-saved-queries';
import { useSaving } from './use-saving';

const OPTIONS = Object.entries(KINDS).map(([value, { label }]) => ({ value: value as SavedKind, label }));

/** Saves the query on screen, and lists what is saved for its model. */
export function SaveDialog({ browse, model, onClose }: { browse: Browse; model: Model; onClose: () => void }) {
  const { view } = browse;
  const { data: queries = [] } = useSavedQueries();
  const { save, change } = useSaving(browse);
  const readOnly = useStatus()?.readOnly;
  const [{ hidden }] = useLayout(view.model, browse.query.data?.columns ?? []);
  const [kind, setKind] = useState<SavedKind>('query');
  const [typed, setTyped] = useState<string>();
  const text = typed ?? (kind === 'query' ? (view.saved?.name ?? '') : '');
  const name = text.trim();

  const { byName } = useCatalog();
  const describe = (conditions: string) => describeQuery(model, parseJson(conditions), byName) ?? conditions;
  const ownQueries = queries.filter((query) => query.model === view.model);
  const items = [
    ...ownQueries.map((saved) => ({
      kind: 'query' as const,
      name: saved.name,
      content: describe(saved.conditions),
      apply: () => browse.go({ saved, where: saved.conditions, params: {}, page: 1, cursor: undefined }),
    })),
    ...Object.entries(model.scopes).map(([key, { conditions, params }]) => ({
      kind: 'scope' as const,
      name: key,
      content: describe(conditions),
      apply: () => browse.setWhere(withScope(view.where, key, params)),
    })),
    ...Object.entries(model.columnSets).map(([key, columns]) => ({
      kind: 'columnSet' as const,
      name: key,
      content: columns.join(', '),
      apply: () => browse.setWhere(withColumnSet(view.where, key)),
    })),
  ];
  const replace = items.some((item) => item.kind === kind && item.name === name);
  const columns = model.columns
    .map((column) => attributeOf(model, column.name))
    .filter((column) => !hidden.includes(column));

  return (
    <Dialog title="Save for reuse" description="In rowsmith.json, which you can commit" onClose={onClose}>
      <form
        className="flex flex-col gap-2.5 p-4"
        onSubmit={(event) => {
          event.preventDefault();
          save.mutate({ kind, name, columns, replace }, { onSuccess: onClose });
        }}
      >
        <div className="flex gap-2">
          <Segmented label="Save as" value={kind} options={OPTIONS} onChange={setKind} />
          <Input
            autoFocus
            aria-label="Name"
            placeholder="Name"
            value={text}
            onChange={(event) => setTyped(event.target.value)}
            className="flex-1"
          />
          <Button
            type="submit"
            variant="primary"
            disabled={Boolean(readOnly) || name === '' || save.isPending}
            className="w-18"
          >
            {replace && !save.isPending ? 'Replace' : 'Save'}
          </Button>
        </div>
        <p className="text-xs text-muted">{KINDS[kind].purpose}</p>
        {readOnly && <Notice tone="warning">{readOnly}</Notice>}
        {save.error && <Notice>{readError(save.error).message}</Notice>}
      </form>
      {items.length > 0 && (
        <div className="min-h-0 overflow-y-auto border-t p-2">
          <p className="px-2 py-1 text-2xs font-medium text-faint">Saved for {view.model}</p>
          <ul aria-label="Saved">
            {items.map(({ apply, content, ...item }) => (
              <SavedRow
                key={`${item.kind} ${item.name}`}
                {...item}
                content={content}
                onApply={() => {
                  apply();
                  onClose();
                }}
                onChange={(to) => change.mutate({ ...item, to })}
              />
            ))}
          </ul>
          {change.error && <Notice className="m-2">{readError(change.error).message}</Notice>}
        </div>
      )}
    </Dialog>
  );
}
