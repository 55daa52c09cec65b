import { skipToken, useQuery, useQueryClient } from '@tanstack/react-query';
import { CircleCheck, Copy } from 'lucide-react';
import type { Duplicates } from '@/db/tools/chores/duplicates';
import { useHistory } from '../../flows/review/use-history';
import { useTRPCClient } from '../../kit/api/trpc';
import { useCatalog } from '../../kit/api/use-catalog';
import { Link } from '../../kit/navigation/link';
import { browseUrl } from '../../kit/navigation/urls';
import { useNavigate } from '../../kit/navigation/use-navigate';
import { Button } from '../../kit/ui/button';
import { Combobox } from '../../kit/ui/combobox';
import { countOf } from '../../kit/ui/format';
import { EmptyState, Notice } from '../../kit/ui/states';
import { Table } from '../../kit/ui/table';
import { TraceLink } from '../../kit/ui/trace-link';
import { JobProgress } from '../../widgets/jobs/job-progress';
import { useJob, type Outcome } from '../../widgets/jobs/use-job';
import { ValueText } from '../../widgets/values/value-text';
import { Intro, LINK, Panel } from './chore-layout';
import { maintenanceUrl, type MaintenanceView } from './maintenance-url';

export function DuplicatesPane({ model = '', columns = [] }: Pick<MaintenanceView, 'model' | 'columns'>) {
  const navigate = useNavigate();
  const [{ chores }, queryClient, job] = [useTRPCClient(), useQueryClient(), useJob()];
  const { models, byName } = useCatalog();
  // Kept, so that Back from a group's rows finds the list again, and dropped once a change may have altered it.
  const queryKey = ['duplicates', model, columns];
  const latest = useHistory().data?.pages[0]?.entries[0]?.id;
  const { data } = useQuery<{ outcome: Outcome<Duplicates>; latest?: string }>({ queryKey, queryFn: skipToken });
  const outcome = data?.latest === latest ? data?.outcome : undefined;

  const choose = (view: Partial<MaintenanceView>) =>
    navigate(maintenanceUrl({ chore: 'duplicates', model, ...view }), { replace: true });
  const toggle = (name: string) =>
    choose({ columns: columns.includes(name) ? columns.filter((other) => other !== name) : [...columns, name] });
  async function find() {
    const ended = await job.run<Duplicates>(() => chores.duplicates.mutate({ model, columns }));
    queryClient.setQueryData(queryKey, { outcome: ended, latest });
  }

  const comparable = byName.get(model)?.columns.filter(({ secret }) => !secret) ?? [];
  return (
    <>
      <Intro
        title="Duplicates"
        text="Rows that a unique index on the chosen columns would refuse. The database's collation decides what is equal, and NULL equals nothing."
      />
      <div className="flex gap-2">
        <Combobox
          label="Model"
          placeholder="Model"
          className="w-56"
          value={model || null}
          options={models.filter(({ problem }) => !problem).map(({ name }) => ({ value: name }))}
          onChange={(name) => choose({ model: name })}
        />
        <Combobox
          label="Columns"
          placeholder="Columns"
          className="w-80"
          value={columns}
          options={comparable.map(({ name, type }) => ({ value: name, hint: type }))}
          onChange={toggle}
        />
        <Button variant="primary" disabled={columns.length === 0 || job.running !== null} onClick={() => void find()}>
          Find duplicates
        </Button>
        {outcome?.status === 'done' && <TraceLink of={outcome.result} className="ml-auto self-center" />}
      </div>
      {job.running ? (
        <JobProgress {...job.running} label="Comparing rows" onCancel={job.cancel} className="rounded-lg border p-6" />
      ) : outcome?.status === 'failed' ? (
        <Notice>{outcome.error.message}</Notice>
      ) : outcome?.status !== 'done' ? (
        <Panel>
          <EmptyState icon={<Copy />} title="Choose a model and the columns to compare">
            Each group leads to its rows, where you can edit or delete them.
          </EmptyState>
        </Panel>
      ) : outcome.result.groups === 0 ? (
        <Panel>
          <EmptyState icon={<CircleCheck className="text-success" />} title="No two rows are alike in these columns" />
        </Panel>
      ) : (
        <Groups model={model} found={outcome.result} />
      )}
    </>
  );
}

function Groups({ model, found: { columns, groups, rows, largest } }: { model: string; found: Duplicates }) {
  return (
    <div className="space-y-2">
      <p role="status" className="text-muted">
        {countOf(rows, 'row')} in {countOf(groups, 'group')}.
        {largest.length < groups && ` The ${largest.length} largest are shown.`}
      </p>
      <Table label="Duplicates" headings={[...columns, 'Rows']} numeric={['Rows']}>
        {largest.map(({ values, count, conditions }, index) => (
          <tr key={index}>
            {values.map((value, at) => (
              <td key={at}>
                <div className="flex max-w-md font-mono text-xs">
                  <ValueText value={value} />
                </div>
              </td>
            ))}
            <td className="w-32 text-right">
              <Link href={browseUrl({ model, where: conditions })} className={LINK}>
                {countOf(count, 'row')}
              </Link>
            </td>
          </tr>
        ))}
      </Table>
    </div>
  );
}
