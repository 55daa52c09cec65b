import { useQuery } from '@tanstack/react-query';
import clsx from 'clsx';
import { ArrowRight, FileSpreadsheet, Table2, Upload, X } from 'lucide-react';
import { readError } from '../../kit/api/read-error';
import { useTRPC } from '../../kit/api/trpc';
import { useCatalog } from '../../kit/api/use-catalog';
import { useNavigate } from '../../kit/navigation/use-navigate';
import { Button } from '../../kit/ui/button';
import { Combobox } from '../../kit/ui/combobox';
import { formatBytes } from '../../kit/ui/format';
import { IconButton } from '../../kit/ui/icon-button';
import { PageHeader } from '../../kit/ui/page';
import { EmptyState, ErrorState, LoadingState, Notice } from '../../kit/ui/states';
import { JobProgress } from '../../widgets/jobs/job-progress';
import { DropZone } from './drop-zone';
import { ImportForm } from './import-form';
import { importUrl } from './request';
import { useUpload } from './use-upload';

export function ImportScreen({ model: named, upload }: { model: string | null; upload: string | null }) {
  const navigate = useNavigate();
  const trpc = useTRPC();
  const catalog = useCatalog();
  const uploading = useUpload((id) => navigate(importUrl(named, id)), upload === null);
  const file = useQuery(
    trpc.imports.file.queryOptions(
      { upload: upload ?? '' },
      { enabled: upload !== null, staleTime: Infinity, retry: false },
    ),
  );
  const model = catalog.byName.get(named ?? file.data?.model ?? '');
  const writable = catalog.models.filter(({ readOnly, problem }) => readOnly === null && problem === null);
  const startOver = () => navigate(importUrl(named, null));

  function body() {
    if (uploading.sending) {
      const label = `Sending ${uploading.sending.name}`;
      return (
        <JobProgress
          label={label}
          progress={null}
          cancelling={false}
          onCancel={uploading.cancel}
          className="m-auto w-96"
        />
      );
    }
    if (upload === null) return <DropZone dragging={uploading.dragging} onFile={uploading.upload} />;
    const error = file.error ?? catalog.error;
    if (error) {
      return (
        <ErrorState title="The import cannot go on" action={<Button onClick={startOver}>Choose a file</Button>}>
          {readError(error).message}
        </ErrorState>
      );
    }
    if (!file.data || catalog.isPending) return <LoadingState label="Reading the file" />;
    if (model)
      return <ImportForm key={`${upload} ${model.name}`} upload={upload} model={model} onStartOver={startOver} />;
    return (
      <EmptyState icon={<Table2 />} title="Which model do these rows go into?">
        The headers do not point to one. Choose it above.
      </EmptyState>
    );
  }

  return (
    <div className={clsx('flex min-h-0 flex-1 flex-col', uploading.dragging && upload !== null && 'bg-accent-soft')}>
      <PageHeader title="Import">
        <Upload className="text-faint" />
        <h1 className="mr-1 font-semibold">Import</h1>
        {file.data && (
          <>
            <span className="flex h-7 min-w-0 items-center gap-1.5 rounded-md bg-hover pr-0.5 pl-2">
              <FileSpreadsheet className="text-faint" />
              <span className="truncate">{file.data.name}</span>
              <span className="text-xs whitespace-nowrap text-muted">{formatBytes(file.data.size)}</span>
              <IconButton label="Choose another file" size="sm" onClick={startOver}>
                <X />
              </IconButton>
            </span>
            <ArrowRight className="text-faint" />
          </>
        )}
        <Combobox
          label="Model to import into"
          placeholder={upload === null ? 'Any model' : 'Choose a model…'}
          value={model?.name ?? null}
          options={writable.map(({ name }) => ({ value: name, icon: <Table2 className="text-faint" /> }))}
          onChange={(name) => navigate(importUrl(name, upload), { replace: true })}
          className="w-52"
        />
      </PageHeader>
      {uploading.error && <Notice className="mx-4 mt-4">{uploading.error}</Notice>}
      {body()}
    </div>
  );
}
