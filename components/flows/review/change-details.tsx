import { useState, type ReactNode } from 'react';
import type { Change } from '@/db/write/batch/types';
import { useStatus } from '../../kit/api/use-status';
import { CopyButton } from '../../kit/ui/copy-button';
import { TabList, TabPanel, Tabs } from '../../kit/ui/segmented';
import { Notice } from '../../kit/ui/states';
import { SqlText } from '../../widgets/sql/sql-text';
import { writesNothing } from './summary';
import { CountsTable } from './table-counts';

const tabs = [
  { value: 'values', label: 'Values' },
  { value: 'sql', label: 'SQL' },
] as const;

interface ChangeDetailsProps {
  change: Pick<Change, 'counts' | 'tables' | 'warnings'> & { statements: string[] };
  /** A warning that the screen shows by itself, and that is left out here. */
  said?: string | null;
  extra?: ReactNode;
  /** The old and new values. */
  children: ReactNode;
}

/** What a change will do, or did: the same view before the write and in the history. */
export function ChangeDetails({ change, said, extra, children }: ChangeDetailsProps) {
  const hasRows = !writesNothing(change.tables);
  const [tab, setTab] = useState<'values' | 'sql'>(hasRows ? 'values' : 'sql');
  const connection = useStatus()?.connection;
  const sql = change.statements.map((statement) => statement.replace(/;?$/, ';')).join('\n\n');
  return (
    <>
      {change.warnings
        .filter((warning) => !said || !warning.endsWith(said))
        .map((warning) => (
          <Notice key={warning} tone="warning">
            {warning}
          </Notice>
        ))}
      <CountsTable tables={change.tables} counts={change.counts} />
      {extra}
      {(hasRows || sql !== '') && (
        <Tabs value={tab} onValueChange={(next) => setTab(next as typeof tab)} className="space-y-3">
          <div className="flex items-center justify-between">
            {/* A lone tab would look like a button. */}
            <TabList
              label="Details"
              value={tab}
              options={hasRows ? tabs : tabs.slice(1)}
              className={hasRows ? undefined : 'bg-transparent *:px-0 *:shadow-none *:ring-0'}
            />
            {tab === 'sql' && <CopyButton text={sql}>Copy</CopyButton>}
          </div>
          <TabPanel value="values" tabIndex={-1} className="space-y-4 outline-none">
            {children}
          </TabPanel>
          <TabPanel value="sql" className="rounded-lg border bg-subtle p-3">
            <SqlText sql={sql} engine={connection?.state === 'connected' ? connection.engine : undefined} />
          </TabPanel>
        </Tabs>
      )}
    </>
  );
}
