import { Link2 } from 'lucide-react';
import { Badge } from '../../kit/ui/badge';
import { Button } from '../../kit/ui/button';
import { EmptyState } from '../../kit/ui/states';
import { Table } from '../../kit/ui/table';
import { CheckAll, FoundRows } from './check-status';
import { Intro, Panel } from './chore-layout';
import { useChores } from './use-chores';
import type { ChoreProps } from './use-health';

export function OrphansPane({ health: { orphans }, controls }: ChoreProps) {
  const { mend, writing } = useChores(controls);
  return (
    <>
      <Intro
        title="Orphans"
        text="Rows whose parent is gone, along relations that no foreign key guards. Delete them, or detach them by setting their pointer to NULL."
      >
        <CheckAll items={orphans} controls={controls} />
      </Intro>
      {orphans.length === 0 ? (
        <Panel>
          <EmptyState icon={<Link2 />} title="Every known relation has a foreign key">
            Relations that are declared in rowsmith.json, or inferred from names, would be listed here.
          </EmptyState>
        </Panel>
      ) : (
        <Table
          label="Orphans"
          headings={['Column', 'Points at', 'Orphans', 'Actions']}
          numeric={['Orphans', 'Actions']}
        >
          {orphans.map((item) => {
            const { check, model, columns, detachable } = item;
            const disabled = writing.disabled || check.result === 0;
            return (
              <tr key={check.id}>
                <td className="font-mono text-xs font-medium">
                  {model}.{columns.join(', ')}
                </td>
                <td>
                  <div className="flex items-center gap-2 font-mono text-xs">
                    {item.parent}
                    {item.polymorphic && <Badge>polymorphic</Badge>}
                    {item.guessed && <Badge>by its name</Badge>}
                  </div>
                </td>
                <FoundRows item={item} controls={controls}>
                  <span title={detachable ? undefined : 'The column cannot be NULL.'} className="flex">
                    <Button size="sm" disabled={disabled || !detachable} onClick={() => mend(item, 'detach')}>
                      Detach
                    </Button>
                  </span>
                  <Button size="sm" disabled={disabled} onClick={() => mend(item, 'delete')}>
                    Delete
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
