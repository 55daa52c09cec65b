import { useDeferredValue, useState } from 'react';
import { attributeOf } from '@/db/model/types/attributes';
import type { Input } from '@/db/write/batch/types';
import { ValueField } from '../../../flows/editing/editors/value-field';
import { ReviewButtons } from '../../../flows/review/review-buttons';
import { keyText } from '../../../flows/review/summary';
import { useReviewChange } from '../../../flows/review/use-changes';
import { readError } from '../../../kit/api/read-error';
import { Badge } from '../../../kit/ui/badge';
import { Checkbox } from '../../../kit/ui/checkbox';
import { Dialog } from '../../../kit/ui/dialog';
import { formatCount } from '../../../kit/ui/format';
import { SearchInput } from '../../../kit/ui/input';
import { Segmented } from '../../../kit/ui/segmented';
import { LoadingState, Notice } from '../../../kit/ui/states';
import type { LinkMode, Links } from './link-buttons';
import { MOST_LINKED, useCandidates, type Candidate } from './use-candidates';

type Chosen = ReadonlyMap<string, Candidate & { pivot?: ReadonlyMap<string, Input> }>;

const HINTS = {
  attach: 'The ticked rows are linked. Other links stay.',
  detach: 'The ticked rows are unlinked, not deleted.',
  sync: 'The ticked rows are linked, and all others unlinked.',
};

const EXISTING = [
  { value: 'update', label: 'Update' },
  { value: 'ignore', label: 'Ignore' },
] as const;

/** The pivot's columns that neither the two keys nor the database fill. */
function ownColumns({ pivot, relation: { hops } }: Links) {
  const filled = [...hops[0].to, ...(hops[1]?.from ?? []), pivot.createdAt, pivot.updatedAt, pivot.softDelete];
  return pivot.columns.filter(
    ({ name, generated, autoIncrement }) => !filled.includes(name) && generated === undefined && !autoIncrement,
  );
}

interface LinkDialogProps {
  links: Links;
  mode: LinkMode;
  title: string;
  onClose: () => void;
}

export function LinkDialog({ links, mode, title, onClose }: LinkDialogProps) {
  const review = useReviewChange();
  const [search, setSearch] = useState('');
  const [existing, setExisting] = useState<'update' | 'ignore'>('update');
  const [choice, choose] = useState<Chosen>();
  const wanted = useDeferredValue(search.trim());
  const { linked, allLinkedKnown, found, more, isPending, error } = useCandidates(links, wanted, mode === 'detach');
  const chosen: Chosen = choice ?? new Map(mode === 'sync' ? linked.map((row) => [row.id, row]) : []);
  const linkedIds = new Set(linked.map(({ id }) => id));
  const columns = mode === 'detach' ? [] : ownColumns(links);
  const tooMany = mode === 'sync' && !isPending && !error && !allLinkedKnown;
  // Without a search, everything that is ticked is in the list.
  const rows = wanted ? found : [...(mode === 'sync' ? linked : []), ...found, ...chosen.values()];

  function submit() {
    const targets = [...chosen.values()].map(({ key, pivot }) => ({ key, pivot: pivot && Object.fromEntries(pivot) }));
    const { owner: model, rowKey: key, relation } = links;
    review({ kind: 'link', model, key, relation: relation.name, mode, targets, existing }, { onApplied: onClose });
  }

  const line = (row: Candidate) => {
    const ticked = chosen.get(row.id);
    const name = row.label ?? keyText(row.key);
    return (
      <li key={row.id} className="flex min-h-9 flex-wrap items-center gap-x-2 rounded-md px-2 hover:bg-hover">
        <Checkbox
          checked={ticked !== undefined}
          onChange={(on) =>
            choose(on ? new Map(chosen).set(row.id, row) : new Map([...chosen].filter(([id]) => id !== row.id)))
          }
          className="h-9 min-w-48 flex-1"
        >
          <span className="truncate">{name}</span>
          {row.label && <span className="shrink-0 font-mono text-2xs text-faint">{keyText(row.key)}</span>}
          {mode !== 'detach' && linkedIds.has(row.id) && <Badge tone="accent">attached</Badge>}
        </Checkbox>
        {ticked &&
          columns.map((column) => (
            <ValueField
              key={column.name}
              label={`${attributeOf(links.pivot, column.name)} for ${name}`}
              model={links.pivot}
              column={column}
              value={ticked.pivot?.get(column.name)}
              placeholder={attributeOf(links.pivot, column.name)}
              onChange={(input) =>
                choose(new Map(chosen).set(row.id, { ...row, pivot: new Map(ticked.pivot).set(column.name, input) }))
              }
              className="my-1 w-32"
            />
          ))}
      </li>
    );
  };

  const ready = mode === 'sync' ? allLinkedKnown : chosen.size > 0;
  const footer = (
    <>
      {columns.length > 0 && (
        <>
          <span className="text-xs text-muted">If attached already</span>
          <Segmented label="If attached already" value={existing} options={EXISTING} onChange={setExisting} />
        </>
      )}
      <span className="ml-auto text-xs text-faint tabular-nums">{formatCount(chosen.size)} ticked</span>
      <ReviewButtons ready={ready} onReview={submit} onClose={onClose} />
    </>
  );
  return (
    <Dialog wide={columns.length > 1} title={title} description={HINTS[mode]} onClose={onClose} footer={footer}>
      <SearchInput
        autoFocus
        label={`Search ${links.far.name}`}
        value={search}
        onChange={({ target }) => setSearch(target.value)}
        className="m-4 mb-2"
      />
      <div className="flex h-80 flex-col overflow-y-auto px-2 pb-2">
        {error ? (
          <Notice className="mx-2">{readError(error).message}</Notice>
        ) : tooMany ? (
          <Notice className="mx-2">
            Sync takes at most {formatCount(MOST_LINKED)} linked rows. Attach and detach have no such limit.
          </Notice>
        ) : isPending ? (
          <LoadingState />
        ) : (
          <>
            <ul>{[...new Map(rows.map((row) => [row.id, row])).values()].map(line)}</ul>
            <p className="p-2 text-xs text-faint">
              {rows.length === 0 ? 'No rows.' : more && 'Search to find the rest.'}
            </p>
          </>
        )}
      </div>
    </Dialog>
  );
}
