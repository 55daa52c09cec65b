import { keepPreviousData, useQuery } from '@tanstack/react-query';
import clsx from 'clsx';
import { CircleCheck } from 'lucide-react';
import { useState } from 'react';
import type { Model } from '@/db/model/types/types';
import type { ColumnOptions, ReadOptions } from '@/db/tools/import/types';
import type { Change } from '@/db/write/batch/types';
import { summaryOf } from '../../flows/review/summary';
import { useReview } from '../../flows/review/use-review';
import { readError } from '../../kit/api/read-error';
import { abortable, useTRPC, useTRPCClient } from '../../kit/api/trpc';
import { Link } from '../../kit/navigation/link';
import { browseUrl } from '../../kit/navigation/urls';
import { Button, buttonClass } from '../../kit/ui/button';
import { countOf } from '../../kit/ui/format';
import { Section } from '../../kit/ui/page';
import { Spinner } from '../../kit/ui/spinner';
import { EmptyState, ErrorState, LoadingState } from '../../kit/ui/states';
import { JobProgress } from '../../widgets/jobs/job-progress';
import { FileSettings } from './file-settings';
import { ImportFooter, RejectedLink } from './import-footer';
import { MappingTable } from './mapping-table';
import { PreviewRows } from './preview-rows';
import { filledColumns, troubleOf, usableKeys, type Inspection, type Options, withAttributes } from './request';
import { usePreview } from './use-preview';
import { WriteSettings } from './write-settings';

/** The choices that still hold, now that columns may have been left out or the mode changed. */
function stillValid(options: Options, inspection: Inspection | undefined): Options {
  if (!inspection) return options;
  const keys = usableKeys(inspection);
  return {
    ...options,
    key: keys.find((key) => key.toSorted().join('\0') === options.key?.toSorted().join('\0')) ?? keys[0],
    update: options.update?.filter((name) => filledColumns(inspection).includes(name)),
    onUpdate:
      options.mode === 'insert' || options.mode === 'ignore' || keys.length === 0 ? undefined : options.onUpdate,
  };
}

export function ImportForm({ upload, model, onStartOver }: { upload: string; model: Model; onStartOver: () => void }) {
  const [trpc, client, review] = [useTRPC(), useTRPCClient(), useReview()];
  const [read, setRead] = useState<ReadOptions>({});
  const [chosen, setChosen] = useState<Options>({});
  const [applied, setApplied] = useState<{ change: Change; rejected: number } | null>(null);
  const inspected = useQuery(
    trpc.imports.inspect.queryOptions(
      { upload, model: model.name, read, options: withAttributes(model, { columns: chosen.columns }) },
      { ...abortable, placeholderData: keepPreviousData, retry: false, staleTime: Infinity },
    ),
  );
  const inspection = inspected.data;
  const options = stillValid({ ...inspection?.saved, ...chosen }, inspection);
  const request = { upload, model: model.name, read, options: withAttributes(model, options) };
  const trouble = inspection?.mappings.flatMap((mapping) => troubleOf(mapping, inspection) ?? [])[0];
  const settled = inspection !== undefined && !inspected.isPlaceholderData && trouble === undefined;
  const { query: preview, progress, cancel } = usePreview(applied ? null : request, settled && !applied);
  const counts = settled && !preview.isFetching && preview.isSuccess ? preview.data.counts : undefined;

  const choose = (more: Options) => setChosen((old) => ({ ...old, ...more }));
  const setColumns = (headers: string[], more: ColumnOptions) =>
    setChosen(({ columns = {}, ...old }) => ({
      ...old,
      columns: {
        ...columns,
        ...Object.fromEntries(headers.map((header) => [header, { ...columns[header], ...more }])),
      },
    }));
  const unknown = inspection?.mappings.filter(({ to }) => to === undefined).map(({ header }) => header) ?? [];

  if (applied) {
    const action = (
      <>
        <Link href={browseUrl({ model: model.name })} className={buttonClass({ variant: 'primary' })}>
          Browse {model.name}
        </Link>
        {applied.rejected > 0 && <RejectedLink upload={upload} />}
        <Button onClick={() => setApplied(null)}>Back to this file</Button>
        <Button onClick={onStartOver}>Import another</Button>
      </>
    );
    return (
      <EmptyState icon={<CircleCheck className="text-success" />} title="Imported" action={action}>
        {summaryOf(applied.change.tables)}.{' '}
        {applied.rejected > 0 && `${countOf(applied.rejected, 'rejected row')} left out.`}
      </EmptyState>
    );
  }

  function rows() {
    if (trouble)
      return (
        <p className="rounded-lg border border-dashed p-6 text-center text-faint">
          The rows are shown once every column is settled.
        </p>
      );
    if (preview.isError && !preview.isFetching) {
      return (
        <ErrorState
          title="The rows were not compared"
          action={<Button onClick={() => void preview.refetch()}>Compare again</Button>}
        >
          {readError(preview.error).message}
        </ErrorState>
      );
    }
    return (
      <>
        {preview.isFetching && (progress || !preview.data) && (
          <JobProgress
            label="Comparing rows"
            progress={progress}
            cancelling={false}
            onCancel={cancel}
            className="mb-3 animate-late"
          />
        )}
        <div aria-busy={!counts} className={clsx('transition-opacity delay-200', !counts && 'opacity-50')}>
          {preview.data && <PreviewRows model={model} preview={preview.data} />}
        </div>
      </>
    );
  }

  return (
    <>
      <div className="min-h-0 flex-1 space-y-4 overflow-y-auto p-4">
        <FileSettings
          detected={inspection?.detected}
          sheets={inspection?.sheets ?? []}
          read={read}
          nullText={chosen.nullText ?? inspection?.saved.nullText}
          onNullText={(nullText) => choose({ nullText })}
          onRead={(next) => {
            setRead(next);
            // Read in another way, the file may have other headers.
            choose({ columns: undefined });
          }}
        />
        {inspected.isPending && <LoadingState label="Reading the file" />}
        {inspected.isError && (
          <ErrorState
            title="The file cannot be read"
            action={Object.keys(read).length > 0 && <Button onClick={() => setRead({})}>Detect again</Button>}
          >
            {readError(inspected.error).message}
          </ErrorState>
        )}
        {inspection && (
          <>
            <Section
              title="Columns"
              aside={
                <>
                  {inspected.isPlaceholderData && <Spinner label="Reading the file" />}
                  {unknown.length > 0 && (
                    <Button size="sm" className="ml-auto" onClick={() => setColumns(unknown, { to: null })}>
                      Leave out {countOf(unknown.length, 'unknown column')}
                    </Button>
                  )}
                </>
              }
            >
              <MappingTable
                model={model}
                inspection={inspection}
                matchedOn={options.key ?? []}
                onChange={(header, more) => setColumns([header], more)}
              />
            </Section>
            <Section
              title="Rows"
              aside={<span className="text-xs text-faint">{countOf(inspection.rows, 'row')} in the file</span>}
            >
              <div className="mb-3">
                <WriteSettings
                  model={model}
                  inspection={inspection}
                  options={options}
                  matchedOn={options.key ?? []}
                  onChange={choose}
                />
              </div>
              {rows()}
            </Section>
          </>
        )}
      </div>
      <ImportFooter
        upload={upload}
        counts={counts}
        trouble={trouble}
        onReview={(skipInvalid) =>
          review({
            plan: () => client.imports.plan.mutate({ ...request, options: { ...request.options, skipInvalid } }),
            onApplied: (change) => setApplied({ change, rejected: counts?.rejected ?? 0 }),
          })
        }
      />
    </>
  );
}
