import { Sprout } from 'lucide-react';
import { useState } from 'react';
import { useCatalog } from '../../kit/api/use-catalog';
import { useStatus } from '../../kit/api/use-status';
import { Button } from '../../kit/ui/button';
import { deferred } from '../../kit/ui/deferred';

const SeedDialog = deferred(async () => (await import('./seed-dialog')).SeedDialog);

/** `compact` is for a toolbar. */
export function SeedButton({ model: name, compact = false }: { model: string; compact?: boolean }) {
  const model = useCatalog().byName.get(name);
  const readOnly = useStatus()?.readOnly;
  const [open, setOpen] = useState(false);
  if (readOnly || model?.kind !== 'table' || model.problem) return null;
  return (
    <>
      <Button
        {...(compact && { variant: 'ghost', size: 'sm', title: 'Add sample rows' })}
        onClick={() => setOpen(true)}
      >
        <Sprout />
        {compact ? 'Seed' : 'Add sample rows'}
      </Button>
      {open && <SeedDialog model={model} onClose={() => setOpen(false)} />}
    </>
  );
}
