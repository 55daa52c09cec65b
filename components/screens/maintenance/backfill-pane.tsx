import { Hash } from 'lucide-react';
import { Button } from '../../kit/ui/button';
import { EmptyState } from '../../kit/ui/states';
import { Table } from '../../kit/ui/table';
import { CheckAll, FoundRows } from './check-status';
import { Intro, Panel } from './chore-layout';
import { useChores } from './use-chores';
import type { ChoreProps } from './use-health';

export function BackfillPane({ health: { backfill }, controls }: ChoreProps) {
  const { fill, writing } = useChores(controls);
  const filling = (items: typeof backfill) => ({
    ...writing,
    disabled: writing.disabled || items.every(({ check }) => check.result === 0),
  });
  return (
    <>
      <Intro
        title="Backfill"
        text="Gives a slug, a UUID or a ULID to the rows that have none, trashed ones too. Values that are there stay, and so does updated_at."
      >
        <CheckAll items={backfill} controls={controls} />
        {backfill.length > 0 && (
          <Button variant="primary" {...filling(backfill)} onClick={() => fill(backfill)}>
            Fill in all
          </Button>
        )}
      </Intro>
      {backfill.length === 0 ? (
        <Panel>
          <EmptyState icon={<Hash />} title="No model has a slug, a UUID or a ULID to fill in">
            Set slug, uuid or ulid for a model, on its page or in rowsmith.json.
          </EmptyState>
        </Panel>
      ) : (
        <Table label="Backfill" headings={['Column', 'Gets', 'Missing', 'Actions']} numeric={['Missing', 'Actions']}>
          {backfill.map((item) => {
            const { check, model, column, kind, from } = item;
            return (
              <tr key={check.id}>
                <td className="font-mono text-xs font-medium">
                  {model}.{column}
                </td>
                <td className="text-muted">
                  {from === null ? (
                    `A new ${kind.toUpperCase()}`
                  ) : (
                    <>
                      A slug of <span className="font-mono text-xs text-ink">{from}</span>
                    </>
                  )}
                </td>
                <FoundRows item={item} controls={controls}>
                  <Button size="sm" {...filling([item])} onClick={() => fill([item], { model, column })}>
                    Fill in
                  </Button>
                </FoundRows>
              </tr>
            );
          })}
        </Table>
      )}
    </>
  );
}
