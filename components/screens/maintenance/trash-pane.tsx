import { Trash2 } from 'lucide-react';
import { useState } from 'react';
import { useNavigate } from '../../kit/navigation/use-navigate';
import { Button } from '../../kit/ui/button';
import { countOf, formatCount } from '../../kit/ui/format';
import { Input } from '../../kit/ui/input';
import { EmptyState, Notice } from '../../kit/ui/states';
import { Table } from '../../kit/ui/table';
import { CheckAll, CheckButton, CheckStatus } from './check-status';
import { Intro, Panel, RowActions, RowsLink } from './chore-layout';
import { maintenanceUrl, parseDays } from './maintenance-url';
import { useChores } from './use-chores';
import type { ChoreProps } from './use-health';

const FIGURES = ['In the trash', 'Old enough', 'Held by a foreign key', 'To prune', 'Actions'];

export function TrashPane({ health: { trash, trashProblem }, controls, days }: ChoreProps & { days?: number }) {
  const navigate = useNavigate();
  const { prune, writing } = useChores(controls);
  const [typed, setTyped] = useState<string | null>(null);
  const text = typed ?? String(days ?? '');
  const wanted = parseDays(text);
  const invalid = text.trim() !== '' && wanted === undefined;
  const pruning = { ...writing, disabled: writing.disabled || invalid };
  const settle = () => {
    if (invalid) return;
    navigate(maintenanceUrl({ chore: 'trash', days: wanted }), { replace: true });
    setTyped(null);
  };
  return (
    <>
      <Intro
        title="Old trash"
        text="Deletes for good the rows that have long been in the trash, a short batch at a time. The review shows what a cascade takes with them."
      >
        <label className="mr-2 flex items-center gap-2 text-muted">
          Older than
          <Input
            inputMode="numeric"
            placeholder="as set"
            aria-invalid={invalid}
            className="w-16 text-right"
            value={text}
            onChange={(event) => setTyped(event.target.value)}
            onBlur={settle}
            onKeyDown={({ key }) => key === 'Enter' && settle()}
          />
          days
        </label>
        <CheckAll items={trash} controls={controls} />
        {trash.length > 0 && (
          <Button variant="primary" {...pruning} onClick={() => prune(trash, { days: wanted })}>
            Prune all
          </Button>
        )}
      </Intro>
      {invalid && <Notice>The age is a whole number of days, below 100,000.</Notice>}
      {trashProblem ? (
        <Notice>{trashProblem}</Notice>
      ) : trash.length === 0 ? (
        <Panel>
          <EmptyState icon={<Trash2 />} title="No model has a trash">
            A deleted_at column gives a model one, and so does softDelete in rowsmith.json.
          </EmptyState>
        </Panel>
      ) : (
        <Table label="Trash" headings={['Model', 'Kept for', ...FIGURES]} numeric={FIGURES}>
          {trash.map((item) => {
            const { model, check } = item;
            return (
              <tr key={model}>
                <td className="font-mono text-xs font-medium">{model}</td>
                <td className="text-muted">{countOf(item.days, 'day')}</td>
                {check.result ? (
                  <>
                    <td className="text-right">
                      <RowsLink model={model} where='{"__trashed":"only"}' count={check.result.trashed} />
                    </td>
                    <td className="text-right">
                      <RowsLink
                        model={model}
                        where={check.result.conditions}
                        count={check.result.prunable + check.result.held}
                      />
                    </td>
                    <td className="text-right font-mono text-xs text-faint">{formatCount(check.result.held)}</td>
                    <td className="text-right font-mono text-xs font-medium">{formatCount(check.result.prunable)}</td>
                  </>
                ) : (
                  <td colSpan={4} className="*:ml-auto text-right">
                    <CheckStatus check={check}>{null}</CheckStatus>
                  </td>
                )}
                <RowActions>
                  <span className="w-6" />
                  <CheckButton check={check} controls={controls} />
                  <Button size="sm" {...pruning} onClick={() => prune([item], { model, days: wanted })}>
                    Prune
                  </Button>
                </RowActions>
              </tr>
            );
          })}
        </Table>
      )}
      {trash.map(
        ({ model, check }) =>
          check.result?.note && (
            <Notice key={model} tone="warning">
              {check.result.note}
            </Notice>
          ),
      )}
    </>
  );
}
