import type { ReactNode } from 'react';
import { attributeOf } from '@/db/model/types/attributes';
import type { Blocker, Conflict, RowViolation } from '@/db/write/batch/types';
import { useCatalog } from '../../kit/api/use-catalog';
import { Link } from '../../kit/navigation/link';
import { browseUrl, recordUrl } from '../../kit/navigation/urls';
import { countOf } from '../../kit/ui/format';
import { Notice } from '../../kit/ui/states';
import { Table } from '../../kit/ui/table';
import { keyText } from './summary';

function Obstacles({ title, onLeave, children }: { title: string; onLeave: () => void; children: ReactNode }) {
  return (
    <Notice>
      <p className="font-medium">{title}</p>
      <ul
        className="mt-0.5 [&_a]:underline [&_a]:underline-offset-2"
        onClick={({ target, defaultPrevented }) => target instanceof HTMLAnchorElement && defaultPrevented && onLeave()}
      >
        {children}
      </ul>
    </Notice>
  );
}

export function Blockers({ blockers, onLeave }: { blockers: Blocker[]; onLeave: () => void }) {
  return (
    <Obstacles title="Other rows still point at these. Delete them, or point them elsewhere, first." onLeave={onLeave}>
      {blockers.map(({ model, count, conditions }, index) => (
        <li key={index}>
          <Link href={browseUrl({ model, where: conditions })}>
            {countOf(count, 'row')} in {model}
          </Link>
        </li>
      ))}
    </Obstacles>
  );
}

export function Conflicts({ conflicts, onLeave }: { conflicts: Conflict[]; onLeave: () => void }) {
  return (
    <Obstacles title="Some rows are no longer as they were, so nothing will be written." onLeave={onLeave}>
      {conflicts.map(({ model, key, reason }, index) => (
        <li key={index}>
          <Link href={recordUrl(model, key)}>
            {model} {keyText(key)}
          </Link>{' '}
          {reason}
        </li>
      ))}
    </Obstacles>
  );
}

export function Violations({ violations }: { violations: RowViolation[] }) {
  const { byName } = useCatalog();
  return (
    <>
      <Notice>
        <p className="font-medium">The database would refuse these rows, so nothing will be written.</p>
      </Notice>
      <Table label="Refused rows" headings={['Model', 'Row', 'Column', 'Reason']}>
        {violations.map(({ model, row, columns, reason }, index) => {
          const known = byName.get(model);
          return (
            <tr key={index}>
              <td className="text-muted">{model}</td>
              <td>{row}</td>
              <td className="font-mono text-xs">
                {columns.map((column) => (known ? attributeOf(known, column) : column)).join(', ')}
              </td>
              <td className="w-full min-w-64">
                <span className="block py-1 whitespace-normal text-danger">{reason}</span>
              </td>
            </tr>
          );
        })}
      </Table>
    </>
  );
}
