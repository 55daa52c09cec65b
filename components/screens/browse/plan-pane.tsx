import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { ReadWarnings } from '../../flows/rows/read-warnings';
import type { Browse } from '../../flows/rows/use-browse';
import { readError } from '../../kit/api/read-error';
import { abortable, useTRPC } from '../../kit/api/trpc';
import { ErrorState, LoadingState } from '../../kit/ui/states';
import { TraceLink } from '../../kit/ui/trace-link';
import { PlanTree } from '../../widgets/plan/plan-tree';

/** How the database would read the grid's page. */
export function PlanPane({ input }: Pick<Browse, 'input'>) {
  const { data, error, isPlaceholderData } = useQuery(
    useTRPC().queries.plan.queryOptions(input, { ...abortable, placeholderData: keepPreviousData }),
  );
  if (error) return <ErrorState title="There is no plan for this query">{readError(error).message}</ErrorState>;
  if (!data) return <LoadingState label="Asking for the plan" />;
  return (
    <section aria-label="Plan" aria-busy={isPlaceholderData} tabIndex={0} className="min-h-0 flex-1 overflow-y-auto">
      <ReadWarnings warnings={data.warnings} />
      <div className="max-w-4xl p-4">
        <PlanTree plan={data} />
        <p className="mt-4 px-1.5 text-xs text-faint">
          Each step is fed by those under it. The figures are the database&apos;s estimates: the query was not run.
        </p>
        <TraceLink of={data} className="mt-1" />
      </div>
    </section>
  );
}
