import { useState } from 'react';
import { attributeOf } from '@/db/model/types/attributes';
import type { Model } from '@/db/model/types/types';
import type { Conflict, Input } from '@/db/write/batch/types';
import { useCatalog } from '../../kit/api/use-catalog';
import { Button } from '../../kit/ui/button';
import { Notice } from '../../kit/ui/states';
import { Table } from '../../kit/ui/table';
import { Placeholder, ValueText } from '../../widgets/values/value-text';
import { Conflicts } from '../review/obstacles';
import { keyText } from '../review/summary';
import { useRereadRows } from '../review/use-changes';
import type { ReviewControls } from '../review/use-review';
import { isDefault } from './state/overlay';
import { canReinsert, resolve, type Resolution } from './state/resolve';
import { rowId, staged, type StagedRow } from './state/store';

interface EditConflictsProps {
  model: string;
  conflicts: Conflict[];
  controls: ReviewControls;
}

/** Theirs beside mine, row by row. Once each has its answer the change is planned again. */
export function EditConflicts({ model: name, conflicts, controls }: EditConflictsProps) {
  const model = useCatalog().byName.get(name);
  const reread = useRereadRows();
  const [open, setOpen] = useState(() =>
    conflicts.flatMap((conflict) => {
      const row = conflict.model === name && staged.rowsOf(name).get(rowId(conflict.key));
      return row ? [{ conflict, row }] : [];
    }),
  );
  if (!model || open.length === 0) return <Conflicts conflicts={conflicts} onLeave={controls.close} />;

  const choose = (conflict: Conflict, resolution: Resolution) => {
    staged.stage(name, (stagedRows) => resolve(stagedRows, model, conflict, resolution));
    void reread();
    if (open.length > 1) setOpen(open.filter((each) => each.conflict !== conflict));
    else if (staged.rowsOf(name).size > 0) controls.replan();
    else controls.close();
  };
  return (
    <>
      <Notice tone="warning">Someone else has written here since you loaded these rows. Choose what to keep.</Notice>
      {open.map(({ conflict, row }) => (
        <RowConflict
          key={rowId(conflict.key)}
          {...{ model, conflict, row }}
          onChoose={(how) => choose(conflict, how)}
        />
      ))}
    </>
  );
}

function Side({ value, tint, secret }: { value: Input | undefined; tint?: string; secret?: boolean }) {
  return (
    <td className={value === undefined ? undefined : tint}>
      <span title={typeof value === 'string' && !secret ? value : undefined} className="flex max-w-52">
        {value === undefined ? (
          <span className="font-sans text-faint">{tint && 'unchanged'}</span>
        ) : isDefault(value) ? (
          <Placeholder>default</Placeholder>
        ) : (
          <ValueText value={secret && value !== null ? { masked: true } : value} />
        )}
      </span>
    </td>
  );
}

interface RowConflictProps {
  model: Model;
  conflict: Conflict;
  row: StagedRow;
  onChoose: (resolution: Resolution) => void;
}

function RowConflict({ model, conflict, row, onChoose }: RowConflictProps) {
  const theirs = new Map(Object.entries(conflict.theirs ?? {}));
  const gone = conflict.theirs === null;
  const title = `${model.name} ${keyText(conflict.key)}`;
  const deletes = row.action === 'delete';
  const edits = row.set.size > 0 && !deletes;
  const columns = model.columns.filter(({ name }) => theirs.has(name) || (edits && row.set.has(name)));
  return (
    <section aria-label={title} className="space-y-2 pt-1">
      <p className="text-muted">
        <span className="font-medium text-ink">{title}</span> {conflict.reason}
      </p>
      {columns.length > 0 && (
        <Table
          label={`Versions of ${title}`}
          headings={['Column', 'As loaded', ...(gone ? [] : ['Theirs']), ...(edits ? ['Mine'] : [])]}
        >
          {columns.map(({ name, secret }) => (
            <tr key={name} className="font-mono text-xs">
              <td className="font-sans text-sm text-muted">{attributeOf(model, name)}</td>
              <Side value={row.loaded.get(name)} />
              {!gone && <Side value={theirs.get(name)} tint="bg-accent-soft" />}
              {edits && <Side value={row.set.get(name)} tint="bg-warning-soft" secret={secret} />}
            </tr>
          ))}
        </Table>
      )}
      <div className="flex justify-end gap-2">
        {(!gone || canReinsert(model, row)) && edits ? (
          <>
            <Button variant="ghost" onClick={() => onChoose('loaded')}>
              Restore the row as loaded
            </Button>
            <Button onClick={() => onChoose('theirs')}>Keep theirs</Button>
            <Button onClick={() => onChoose('mine')}>Keep mine</Button>
          </>
        ) : !gone ? (
          <>
            <Button onClick={() => onChoose('theirs')}>Keep theirs</Button>
            <Button onClick={() => onChoose('mine')}>{deletes ? 'Delete' : 'Restore'} it anyway</Button>
          </>
        ) : (
          <Button onClick={() => onChoose('theirs')}>Drop my change</Button>
        )}
      </div>
    </section>
  );
}
