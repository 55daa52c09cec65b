import clsx from 'clsx';
import { ArrowRight, CircleAlert } from 'lucide-react';
import { memo } from 'react';
import type { GridValue, RowKey } from '@/db/base/values/grid-types';
import { readable } from '@/db/base/values/readable';
import { attributeOf } from '@/db/model/types/attributes';
import type { Cause, Difference, RowViolation } from '@/db/write/batch/types';
import { useCatalog } from '../../kit/api/use-catalog';
import { Badge } from '../../kit/ui/badge';
import { RowsInSight } from '../../kit/ui/rows-in-sight';
import { Table } from '../../kit/ui/table';
import { ValueText } from '../../widgets/values/value-text';
import { keyText } from './summary';

const OPERATIONS = {
  insert: { label: 'Insert', tone: 'success' },
  update: { label: 'Update', tone: 'warning' },
  delete: { label: 'Delete', tone: 'danger' },
  trash: { label: 'Trash', tone: 'danger' },
  restore: { label: 'Restore', tone: 'success' },
} as const;

const CAUSES: Record<Cause, string> = {
  named: '',
  cascade: 'follows by cascade',
  'set-null': 'loses the row that it points at',
  'key-cascade': 'follows a changed key',
  cache: 'keeps a cached value right',
  touch: 'is touched by its children',
};

/** Two long values that begin alike are both shown from just before where they part. */
function fromFirstDifference(before: GridValue, after: GridValue): [GridValue, GridValue] {
  if (typeof before !== 'string' || typeof after !== 'string') return [before, after];
  const [old, next] = [Array.from(before), Array.from(after)];
  const parting = old.findIndex((character, index) => character !== next[index]);
  const shared = parting < 0 ? old.length : parting;
  if (shared < 28) return [before, after];
  return [`…${old.slice(shared - 10).join('')}`, `…${next.slice(shared - 10).join('')}`];
}

function Shown({ value, tone }: { value: GridValue; tone?: string }) {
  return (
    <span
      title={typeof value === 'string' ? value : undefined}
      className={clsx('flex max-w-64 items-center gap-2', tone && `rounded px-1 py-px ${tone}`)}
    >
      <ValueText value={value} />
    </span>
  );
}

interface Sides {
  before: GridValue | undefined;
  after: GridValue | undefined;
}

function Values({ before, after }: Sides) {
  if (before === undefined || after === undefined || before === after) return <Shown value={before ?? after ?? null} />;
  const [old, next] = fromFirstDifference(before, after);
  return (
    <span className="flex items-center gap-1.5">
      <Shown value={old} tone="bg-danger-soft text-danger" />
      <ArrowRight role="img" aria-label="becomes" className="size-3 text-faint" />
      <Shown value={next} tone="bg-success-soft text-success" />
    </span>
  );
}

function ValuesCell({ refusal, ...sides }: Sides & { refusal: string | undefined }) {
  if (refusal === undefined)
    return (
      <td>
        <Values {...sides} />
      </td>
    );
  return (
    <td title={refusal} className="outline -outline-offset-1 outline-danger">
      <span className="flex items-center gap-1.5">
        <Values {...sides} />
        <CircleAlert role="img" aria-label={`Refused: ${refusal}`} className="text-danger" />
      </span>
    </td>
  );
}

/** Trashing and restoring are updates of the soft-delete column, but are named for what they mean. */
function meaningOf({ operation, columns, rows }: Difference, softDelete: string | null | undefined) {
  const at = operation === 'update' ? columns.findIndex((column) => column === softDelete) : -1;
  const all = (side: 'before' | 'after', live: boolean) => rows.every((row) => (row[side]?.[at] === null) === live);
  if (at >= 0 && all('before', true) && all('after', false)) return 'trash';
  if (at >= 0 && all('before', false) && all('after', true)) return 'restore';
  return operation;
}

interface DisplayOptions {
  /** Their cells are marked. */
  violations?: readonly RowViolation[];
  /** Draws even the rows that are out of sight. */
  whole?: boolean;
}

const sameKey = (a: RowKey | null, b: RowKey | null) =>
  a !== null && b !== null && Object.entries(a).every(([name, value]) => b[name] === value);

const DifferenceTable = memo(function DifferenceTable({
  difference,
  violations,
  whole,
}: DisplayOptions & { difference: Difference }) {
  const { model, operation, cause, columns, rows } = difference;
  const known = useCatalog().byName.get(model);
  const { label, tone } = OPERATIONS[meaningOf(difference, known?.softDelete)];
  const keyed = operation === 'update';
  const repeatsKey = (column: string, at: number) =>
    keyed && rows.every(({ key, before, after }) => key && Object.hasOwn(key, column) && before?.[at] === after?.[at]);
  const shown = columns.flatMap((column, at) => (repeatsKey(column, at) ? [] : [{ column, at }]));
  const types = columns.map((name) => known?.columns.find((column) => column.name === name));
  const valueAt = (values: GridValue[] | null, at: number) => {
    const [value, type] = [values?.[at], types[at]];
    return value === undefined || !type ? value : readable(value, type);
  };
  const refusalAt = (key: RowKey | null, column: string) =>
    violations?.find((one) => one.model === model && sameKey(one.key, key) && one.columns.includes(column))?.reason;
  return (
    <div>
      <div className="mb-1.5 flex items-center gap-2">
        <Badge tone={tone}>{label}</Badge>
        <span className="truncate font-medium">{model}</span>
        <span className="text-xs text-faint">{CAUSES[cause]}</span>
      </div>
      <Table
        label={`${label} ${model}`}
        headings={[
          ...(keyed ? ['Row'] : []),
          ...shown.map(({ column }) => (known ? attributeOf(known, column) : column)),
        ]}
      >
        <RowsInSight
          rows={rows}
          whole={whole}
          draw={({ key, before, after }, row) => (
            <tr key={row} className="font-mono text-xs">
              {keyed && <td className="w-0 text-muted">{key && keyText(key)}</td>}
              {shown.map(({ column, at }) => (
                <ValuesCell
                  key={at}
                  before={valueAt(before, at)}
                  after={valueAt(after, at)}
                  refusal={refusalAt(key, column)}
                />
              ))}
            </tr>
          )}
        />
      </Table>
    </div>
  );
});

/** Old and new values, a table for each group of rows. */
export function Differences({ differences, ...options }: DisplayOptions & { differences: readonly Difference[] }) {
  return differences.map((difference, index) => <DifferenceTable key={index} difference={difference} {...options} />);
}
