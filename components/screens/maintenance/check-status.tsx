import { RefreshCw } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '../../kit/ui/button';
import { IconButton } from '../../kit/ui/icon-button';
import { Spinner } from '../../kit/ui/spinner';
import { TraceLink } from '../../kit/ui/trace-link';
import { RowActions, RowsLink } from './chore-layout';
import { checksIn, isBusy, type Check, type HealthControls } from './use-health';

const clock = new Intl.DateTimeFormat('en-US', { timeStyle: 'short', hourCycle: 'h23' });

/** `children` once the check is done, and until then what it is at. */
export function CheckStatus({ check, children }: { check: Check; children: ReactNode }) {
  if (check.status === 'done') return children;
  if (check.error !== null)
    return <span className="block max-w-96 py-1 whitespace-normal text-danger">{check.error}</span>;
  return isBusy(check) ? <Spinner label="Checking" /> : <span className="text-faint">Not checked</span>;
}

export function CheckButton({ check, controls }: { check: Check; controls: HealthControls }) {
  const props = { size: 'sm', disabled: isBusy(check), onClick: () => controls.check([check]) } as const;
  if (check.status === 'waiting') return <Button {...props}>Check</Button>;
  const when = check.checkedAt === null ? '' : ` (last at ${clock.format(check.checkedAt)})`;
  return (
    <IconButton label={`Check again${when}`} {...props}>
      <RefreshCw />
    </IconButton>
  );
}

interface FoundRowsProps {
  item: { check: Check & { result: number | null }; model: string; conditions: string };
  controls: HealthControls;
  /** The buttons that deal with the rows. */
  children: ReactNode;
}

/** The last two cells of a chore's line: how many rows its check found, and what can be done about them. */
export function FoundRows({ item: { check, model, conditions }, controls, children }: FoundRowsProps) {
  return (
    <>
      <td className="text-right *:ml-auto">
        <CheckStatus check={check}>
          <RowsLink model={model} where={conditions} count={check.result ?? 0} />
        </CheckStatus>
      </td>
      <RowActions>
        <span className="w-6" />
        <CheckButton check={check} controls={controls} />
        {children}
      </RowActions>
    </>
  );
}

export function CheckAll({ items, controls }: { items: { check: Check }[]; controls: HealthControls }) {
  const checks = checksIn(items);
  const [latest] = checks.toSorted((a, b) => (b.checkedAt ?? 0) - (a.checkedAt ?? 0));
  return (
    <>
      <TraceLink id={latest?.traceId} className="order-first self-center" />
      <Button disabled={checks.every(isBusy)} onClick={() => controls.check(checks)}>
        <RefreshCw />
        Check all
      </Button>
    </>
  );
}
