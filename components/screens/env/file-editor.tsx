import { Lock } from 'lucide-react';
import { useEffect, useState } from 'react';
import { toast } from 'sonner';
import type { EnvDraft, Edit } from '@/server/features/env/edit-schema';
import type { Dialect } from '@/server/readers/dotenv/types';
import { readError, type ApiError } from '../../kit/api/read-error';
import { useStatus } from '../../kit/api/use-status';
import { useNavigate } from '../../kit/navigation/use-navigate';
import { Button } from '../../kit/ui/button';
import { ErrorState, LoadingState, Notice } from '../../kit/ui/states';
import { useStored } from '../../kit/ui/use-stored';
import { NewSettings } from '../connection/new-settings';
import { BackupsDialog } from './backups-dialog';
import { EnvTable, type Editing } from './env-table';
import { envUrl, type Mode } from './env-url';
import { SaveDialog } from './save-dialog';
import { TextEditor } from './text-editor';
import { Toolbar } from './toolbar';
import { UnsavedBar } from './unsaved-bar';
import { useEnvFile } from './use-env-file';
import { Warnings } from './warnings';

type Open = { dialog: 'backups' } | { dialog: 'save' } | { dialog: 'restore'; backup: number } | null;

export function FileEditor({ file, mode, onReload }: { file: string; mode: Mode; onReload: () => void }) {
  const navigate = useNavigate();
  const [override, setOverride] = useStored<Dialect | ''>(`env-dialect:${useStatus()?.directory ?? ''}`, '');
  const env = useEnvFile(file, override || undefined);
  const [search, setSearch] = useState('');
  const [editing, setEditing] = useState<Editing>(null);
  const [open, setOpen] = useState<Open>(null);
  const [refused, setRefused] = useState<ApiError | null>(null);
  const { view } = env;
  const trouble = refused ?? (env.error ? readError(env.error) : null);

  // Its Undo opens a dialog of this screen.
  useEffect(() => () => void toast.dismiss(`saved ${file}`), [file]);

  function attempt(work: Promise<unknown>, next?: () => void) {
    setRefused(null);
    work.then(next, (error: unknown) => setRefused(readError(error)));
  }
  const stage = (edits: Edit[], other?: string) =>
    attempt(env.stage(edits, other), () => other && navigate(envUrl(other, 'table')));
  const takeBack = (action: () => void) => () => {
    setRefused(null);
    action();
  };

  async function save(draft: EnvDraft & { version: string }) {
    try {
      const backup = await env.save(draft);
      toast.success(`${open?.dialog === 'restore' ? 'Restored' : 'Saved'} ${file}`, {
        id: `saved ${file}`,
        action: backup === null ? undefined : { label: 'Undo', onClick: () => setOpen({ dialog: 'restore', backup }) },
        classNames: {
          icon: 'text-success',
          actionButton: 'ml-auto rounded px-1 font-medium text-accent hover:underline',
        },
      });
    } catch (error) {
      setRefused(readError(error));
    }
    setOpen(null);
  }

  const { redo } = env;
  const recovery = (trouble?.code === 'CONFLICT' || (env.dirty && env.error)) && (
    <span className="flex gap-2">
      {env.dirty && redo && (
        <Button size="sm" onClick={() => attempt(redo())}>
          Redo my edits on it
        </Button>
      )}
      <Button size="sm" onClick={takeBack(env.discard)}>
        {env.dirty ? 'Discard my edits' : 'Read it again'}
      </Button>
    </span>
  );
  if (!view) {
    if (!trouble) return <LoadingState />;
    return (
      <ErrorState title={`${file} cannot be opened`} action={recovery}>
        {trouble.message}
      </ErrorState>
    );
  }

  // Text typed before Back was pressed stays in sight until it has been checked.
  const shown = env.text === undefined ? mode : 'text';
  return (
    <>
      <Toolbar
        view={view}
        mode={shown}
        search={search}
        dirty={env.dirty}
        onMode={(next) =>
          attempt(env.text === undefined ? Promise.resolve() : env.stage([]), () => navigate(envUrl(file, next)))
        }
        onSearch={setSearch}
        onDialect={(dialect) => setOverride(dialect ?? '')}
        onBackups={() => setOpen({ dialog: 'backups' })}
        onAdd={() => setEditing({})}
      />
      {view.readOnly && (
        <p className="flex items-center gap-2.5 border-b bg-subtle px-3 py-2 text-muted">
          <Lock />
          Read-only. {view.readOnly}
        </p>
      )}
      <NewSettings className="border-b" />
      <Warnings warnings={view.warnings} locked={view.readOnly !== null} onFix={stage} onReload={onReload} />
      {shown === 'table' ? (
        <EnvTable env={env} view={view} search={search} editing={editing} onEditing={setEditing} onEdit={stage} />
      ) : (
        <TextEditor
          label={`Text of ${file}`}
          text={env.text ?? view.text}
          locked={view.readOnly !== null}
          onChange={env.type}
        />
      )}
      {trouble && (
        <Notice className="m-2">
          <div className="flex flex-wrap items-center justify-between gap-2">
            {trouble.message}
            {recovery}
          </div>
        </Notice>
      )}
      {env.dirty && (
        <UnsavedBar
          changes={env.text === undefined ? view.changes : []}
          onUndo={takeBack(env.undo)}
          onDiscard={takeBack(env.discard)}
          onReview={() => attempt(env.stage([]), () => setOpen({ dialog: 'save' }))}
        />
      )}
      {open?.dialog === 'backups' && (
        <BackupsDialog
          file={file}
          onPick={(backup) => setOpen({ dialog: 'restore', backup })}
          onClose={() => setOpen(null)}
        />
      )}
      {open && open.dialog !== 'backups' && (
        <SaveDialog
          draft={
            open.dialog === 'save'
              ? env.draft
              : { ...env.draft, version: undefined, edits: [{ kind: 'restore', backup: open.backup }] }
          }
          action={open.dialog === 'save' ? 'Save' : 'Restore'}
          obstacle={open.dialog === 'restore' && env.dirty ? 'Save or discard your edits first.' : view.readOnly}
          onConfirm={save}
          onClose={() => setOpen(null)}
        />
      )}
    </>
  );
}
