import { ArchiveRestore, ChevronDown, Pencil, Trash2, X } from 'lucide-react';
import { useState } from 'react';
import type { Model } from '@/db/model/types/types';
import { useOffersPermanentDelete } from '../../flows/editing/use-permanent-delete';
import { useReadOnlyReason } from '../../flows/editing/use-read-only';
import { useReviewChange } from '../../flows/review/use-changes';
import { SeedButton } from '../../flows/seed/seed-button';
import { Button } from '../../kit/ui/button';
import { deferred } from '../../kit/ui/deferred';
import { Menu, MenuItem } from '../../kit/ui/menu';

const BulkUpdate = deferred(async () => (await import('../../flows/editing/bulk-update')).BulkUpdate);

export interface BulkMenuProps {
  model: Model;
  /** The grid's own query. */
  query: { conditions: string; params?: Record<string, string | string[]> };
  filtered: boolean;
  trash: 'without' | 'with' | 'only';
  disabled: boolean;
}

/** Writes to every row that the query finds, on whatever page. */
export function BulkMenu({ model, query: { conditions, params }, filtered, trash, disabled }: BulkMenuProps) {
  const review = useReviewChange();
  const [updating, setUpdating] = useState(false);
  const offersPermanent = useOffersPermanentDelete(model);
  // A table without a key cannot be edited, but it can be filled.
  if (useReadOnlyReason(model)) return <SeedButton model={model.name} compact />;
  // The menu says "all", and the review says how many that is.
  const request = { model: model.name, conditions, params, all: true };
  const rows = filtered ? 'all matching rows' : trash === 'only' ? 'all trashed rows' : 'all rows';
  return (
    <>
      <SeedButton model={model.name} compact />
      <Menu
        align="end"
        trigger={
          <Button variant="ghost" size="sm" disabled={disabled}>
            {filtered ? 'All matching rows' : 'All rows'}
            <ChevronDown />
          </Button>
        }
      >
        <MenuItem icon={<Pencil />} onSelect={() => setUpdating(true)}>
          Update {rows}…
        </MenuItem>
        {model.softDelete && trash !== 'without' && (
          <MenuItem icon={<ArchiveRestore />} onSelect={() => review({ kind: 'restore', ...request })}>
            Restore {rows}…
          </MenuItem>
        )}
        {trash !== 'only' && (
          <MenuItem danger icon={<Trash2 />} onSelect={() => review({ kind: 'delete', ...request })}>
            Delete {rows}…
          </MenuItem>
        )}
        {offersPermanent && (
          <MenuItem danger icon={<X />} onSelect={() => review({ kind: 'delete', ...request, force: true })}>
            Delete {rows} permanently…
          </MenuItem>
        )}
      </Menu>
      {updating && (
        <BulkUpdate
          model={model}
          title={`Update ${rows}`}
          onReview={(set) => review({ kind: 'update', ...request, set }, { onApplied: () => setUpdating(false) })}
          onClose={() => setUpdating(false)}
        />
      )}
    </>
  );
}
