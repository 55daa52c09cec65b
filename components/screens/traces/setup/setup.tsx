import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { readError } from '../../../kit/api/read-error';
import { useTRPC } from '../../../kit/api/trpc';
import { useStatus } from '../../../kit/api/use-status';
import { CopyButton } from '../../../kit/ui/copy-button';
import { TabList, TabPanel, Tabs } from '../../../kit/ui/segmented';
import { ErrorState, LoadingState } from '../../../kit/ui/states';
import { recipesFor } from './recipes';

/** The set-up to copy into an application, with this project's address and intake key filled in. */
export function Setup({ className }: { className?: string }) {
  const trpc = useTRPC();
  const status = useStatus();
  const { data, error } = useQuery(trpc.traces.intake.queryOptions());
  const [chosen, choose] = useState<string>();
  if (error) return <ErrorState title="The set-up cannot be read">{readError(error).message}</ErrorState>;
  if (!data) return <LoadingState />;

  const recipes = recipesFor(data.url ?? location.origin, data.key, status?.demo ? status.directory : undefined);
  const { value, steps } = recipes.find((recipe) => recipe.value === chosen) ?? recipes[0] ?? { value: '', steps: [] };
  return (
    <Tabs value={value} onValueChange={choose} className={className}>
      <TabList label="Kind of application" value={value} options={recipes} />
      <TabPanel value={value} tabIndex={-1} className="mt-4 flex flex-col gap-4 outline-none">
        {steps.map(({ text, code }) => (
          <div key={text}>
            <p className="mb-1.5 text-muted">{text}</p>
            {code && (
              <div className="flex items-start rounded-lg border bg-subtle">
                <pre className="min-w-0 flex-1 px-3 py-2 font-mono text-xs leading-5 wrap-anywhere whitespace-pre-wrap">
                  {code}
                </pre>
                <CopyButton size="sm" text={code} className="m-1.5" />
              </div>
            )}
          </div>
        ))}
        {steps.some(({ code }) => code?.includes(data.key)) && (
          <p className="text-xs text-faint">
            The key belongs to this project and outlasts a restart. It can hand in traces, and nothing else.
          </p>
        )}
      </TabPanel>
    </Tabs>
  );
}
