import { ArchiveRestore, Pencil, Trash2, X } from 'lucide-react';
import { useState } from 'react';
import type { RecordView } from '@/db/base/values/grid-types';
import type { Model } from '@/db/model/types/types';
import { FlagSwitch } from '../../flows/editing/flag-switch';
import { ReadOnlyNote } from '../../flows/editing/read-only-note';
import { useOffersPermanentDelete } from '../../flows/editing/use-permanent-delete';
import { useReadOnlyReason } from '../../flows/editing/use-read-only';
import { useRowWrites } from '../../flows/editing/use-row-writes';
import { browseUrl } from '../../kit/navigation/urls';
import { useNavigate } from '../../kit/navigation/use-navigate';
import { Button } from '../../kit/ui/button';
import { RecordForm } from './record-form';

export function RecordActions({ model, record }: { model: Model; record: RecordView }) {
  const navigate = useNavigate();
  const { key, trashed, values } = record.row;
  const [editing, setEditing] = useState(false);
  const writes = useRowWrites(model.name);
  const readOnly = useReadOnlyReason(model);
  const offersPermanent = useOffersPermanentDelete(model);
  if (readOnly) return <ReadOnlyNote reason={readOnly} />;
  if (!key) return null;
  const leave = () => navigate(browseUrl({ model: model.name }), { replace: true });
  const remove = () => writes.remove([key], model.softDelete ? undefined : leave);
  const destroy = () => writes.destroy([key], leave);
  return (
    <>
      {model.flags.map((flag) => (
        <FlagSwitch
          key={flag.kind}
          model={model.name}
          flag={flag}
          rowKey={key}
          value={values[record.columns.findIndex(({ column }) => column === flag.column)]}
        />
      ))}
      <Button variant="ghost" onClick={() => setEditing(true)}>
        <Pencil />
        Edit
      </Button>
      {editing && <RecordForm {...{ model, record }} onClose={() => setEditing(false)} />}
      {trashed ? (
        <Button onClick={() => writes.restore([key])}>
          <ArchiveRestore />
          Restore
        </Button>
      ) : (
        <Button variant="ghost" onClick={offersPermanent ? remove : destroy}>
          <Trash2 />
          Delete
        </Button>
      )}
      {offersPermanent && (
        <Button variant="ghost" onClick={destroy}>
          <X />
          Delete permanently
        </Button>
      )}
    </>
  );
}
