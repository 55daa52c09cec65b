import type { Result } from '@/db/tools/actions/result';
import { countOf } from '../../kit/ui/format';
import { Section } from '../../kit/ui/page';
import { Table } from '../../kit/ui/table';
import { ValueText } from '../../widgets/values/value-text';

export interface ShownResult {
  json: string;
  /** Not all of it is here. */
  cut: boolean;
}

type Fields = Record<string, Result>;

const isFields = (value: Result): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function Cell({ value }: { value: Result }) {
  const plain = typeof value === 'object' && value !== null ? JSON.stringify(value) : value;
  return (
    <td>
      <span title={String(plain)} className="flex max-w-md font-mono text-xs">
        <ValueText value={plain} />
      </span>
    </td>
  );
}

function Body({ value, label }: { value: Result; label: string }) {
  if (typeof value !== 'object' || value === null)
    return <p className="rounded-lg border bg-subtle px-3 py-2 break-words whitespace-pre-wrap">{String(value)}</p>;
  const items = Object.entries(value);
  if (items.length === 0) return <p className="rounded-lg border bg-subtle px-3 py-2 text-faint">It is empty.</p>;
  const rows = Array.isArray(value)
    ? value.map((item) => (isFields(item) ? item : { value: item }))
    : items.map(([name, item]) => ({ name, value: item }));
  const columns = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  return (
    <div className="[&>div]:max-h-72">
      <Table label={label} headings={columns}>
        {rows.map((row: Fields, index) => (
          <tr key={index}>
            {columns.map((name) =>
              Object.hasOwn(row, name) ? <Cell key={name} value={row[name] ?? null} /> : <td key={name} />,
            )}
          </tr>
        ))}
      </Table>
    </div>
  );
}

/** What an action returned: text as it is, and a list or an object as a table. */
export function ResultView({ title, result }: { title: string; result: ShownResult }) {
  const value = JSON.parse(result.json) as Result;
  const note = result.cut
    ? 'Cut short. The command line prints all of it.'
    : Array.isArray(value) && countOf(value.length, 'row');
  const aside = <span className="text-xs text-faint">{note}</span>;
  return (
    <Section title={title} aside={aside}>
      <Body value={value} label={title} />
    </Section>
  );
}
