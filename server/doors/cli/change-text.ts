import { isObject } from '../../../db/base/errors/json';
import type { Catalog } from '../../../db/model/catalog/catalog';
import { attributeOf } from '../../../db/model/types/attributes';
import type { Result } from '../../../db/tools/actions/result';
import type { Change, Difference, Plan } from '../../../db/write/batch/types';
import { printable, tablePrinter } from './table';

const SHOWN_ROWS = 10;

type Totals = Pick<Change, 'counts' | 'tables'>;

const show = (value: unknown) =>
  typeof value === 'object' && value !== null
    ? 'preview' in value
      ? `${String(value.preview).slice(0, 40)}…`
      : '••••••••'
    : value;

function differenceText({ model, operation, columns, rows }: Difference, catalog: Catalog): string {
  const isUpdate = operation === 'update';
  // An undo writes the key too, which the first column has already.
  const repeatsKey = (name: string, at: number) =>
    isUpdate && rows.every(({ key, before, after }) => key && Object.hasOwn(key, name) && before?.[at] === after?.[at]);
  const shown = [...columns.entries()].filter(([at, name]) => !repeatsKey(name, at));
  const lines = rows.slice(0, SHOWN_ROWS).map(({ key, before, after }) => {
    const cells = shown.map(([at]) => {
      const [old, fresh] = [show(before?.[at]), show(after?.[at])];
      return before && after ? `${JSON.stringify(old)} → ${JSON.stringify(fresh)}` : before ? old : fresh;
    });
    return isUpdate ? [Object.values(key ?? {}).join(', '), ...cells] : cells;
  });
  const names = shown.map(([, name]) => attributeOf(catalog.model(model), name));
  return `${operation} ${printable(model)}\n${tablePrinter(isUpdate ? ['row', ...names] : names)(lines)}`;
}

/** Empty where only the schema changes. */
function totalsText({ counts, tables }: Totals): string {
  const rows = tables.map(({ table, inserted, updated, deleted }) => [table, inserted, updated, deleted]);
  const writesRows = tables.some(({ inserted, updated, deleted }) => inserted + updated + deleted > 0);
  const left = (['unchanged', 'skipped'] as const).flatMap((field) =>
    counts[field] > 0 ? [`${counts[field]} ${field}.\n`] : [],
  );
  return (writesRows ? tablePrinter(['table', 'insert', 'update', 'delete'])(rows) : '') + left.join('');
}

const idleText = (change: Totals) => `${totalsText(change)}Nothing to write.\n`;

export function plannedText(plan: Plan, catalog: Catalog): string {
  if (plan.tables.length === 0) return idleText(plan);
  const parts = [
    totalsText(plan),
    ...plan.differences.slice(0, SHOWN_ROWS).map((difference) => differenceText(difference, catalog)),
    plan.statements.map((statement) => `${statement}\n`).join(''),
    'Nothing was written. Add --apply to do this.\n',
  ];
  return parts.filter(Boolean).join('\n');
}

export function appliedText(change: Change, undoable: boolean): string {
  if (change.tables.length === 0) return idleText(change);
  const totals = totalsText(change);
  if (totals === '')
    return `Created what was missing: ${change.tables.map(({ table }) => printable(table)).join(', ')}.\n`;
  const undo = undoable ? `To take it back: rowsmith undo ${change.id ?? ''} --apply` : 'It cannot be undone.';
  return `${totals}\nApplied. ${undo}\n`;
}

/** A list of rows is a table, and anything else a line for each of its parts. */
export function resultText(result: Result): string {
  const rows = Array.isArray(result) && result.length > 0 && result.every(isObject) ? result : null;
  if (rows) {
    const columns = [...new Set(rows.flatMap((row) => Object.keys(row as object)))];
    return tablePrinter(columns)(
      rows.map((row) => columns.map((name) => (row as Record<string, Result>)[name] ?? null)),
    );
  }
  const lines = isObject(result)
    ? Object.entries(result).map(([name, value]) => `${name}: ${printable(value)}`)
    : typeof result === 'string'
      ? result.split('\n')
      : [result].flat();
  return lines.map((line) => `${printable(line)}\n`).join('');
}
