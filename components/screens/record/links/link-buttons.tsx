import { Link2, ListChecks, Unlink2 } from 'lucide-react';
import { useState } from 'react';
import type { RowKey } from '@/db/base/values/grid-types';
import type { Model, Relation } from '@/db/model/types/types';
import { useReadOnlyReason } from '../../../flows/editing/use-read-only';
import { Button } from '../../../kit/ui/button';
import { deferred } from '../../../kit/ui/deferred';

const LinkDialog = deferred(async () => (await import('./link-dialog')).LinkDialog);

export type LinkMode = 'attach' | 'detach' | 'sync';

/** One record's side of a many-to-many relation. */
export interface Links {
  owner: string;
  rowKey: RowKey;
  relation: Relation;
  pivot: Model;
  far: Model;
  /** Finds the linked rows of `far`, as JSON text. */
  conditions: string;
}

const MODES = [
  { mode: 'attach', verb: 'Attach', icon: <Link2 /> },
  { mode: 'detach', verb: 'Detach', icon: <Unlink2 /> },
  { mode: 'sync', verb: 'Sync', icon: <ListChecks /> },
] as const;

export function LinkButtons(links: Links) {
  const [open, setOpen] = useState<(typeof MODES)[number] | null>(null);
  if (useReadOnlyReason(links.pivot)) return null;
  return (
    <>
      {MODES.map((each) => (
        <Button
          key={each.mode}
          variant="ghost"
          size="sm"
          aria-label={`${each.verb} ${links.relation.name}`}
          onClick={() => setOpen(each)}
        >
          {each.icon}
          {each.verb}
        </Button>
      ))}
      {open && (
        <LinkDialog
          links={links}
          mode={open.mode}
          title={`${open.verb} ${links.relation.name}`}
          onClose={() => setOpen(null)}
        />
      )}
    </>
  );
}
