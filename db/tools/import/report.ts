import { RowsmithError } from '../../base/errors/errors';
import { readable } from '../../base/values/readable';
import type { Cell } from '../../base/values/types';
import { toGridValue } from '../../read/query/grid-values';
import { differs, type Entry } from './entries';
import { fieldText } from './files/header';
import type { Layout } from './layout';
import type { Outcome, Preview, PreviewRow, Rejection } from './types';

const SHOWN_ROWS = 100;
const NAMED_REJECTIONS = 10;

const byOutcome = <Item>(create: () => Item): Record<Outcome, Item> => ({
  new: create(),
  changed: create(),
  unchanged: create(),
  skipped: create(),
  rejected: create(),
});

/** Counts what becomes of the rows, and keeps the first of each outcome. */
export class Report {
  readonly preview: Preview;

  constructor(
    private readonly layout: Layout,
    private readonly fixed: Map<string, Cell>,
    private readonly onRejected?: (rejection: Rejection) => void,
  ) {
    const columns = [...new Set([...layout.given.map(({ column }) => column.name), ...fixed.keys()])];
    this.preview = { columns, counts: byOutcome(() => 0), rows: byOutcome(() => []) };
  }

  add(entry: Entry): void {
    const { outcome, source, fault } = entry;
    if (this.preview.counts[outcome]++ < SHOWN_ROWS)
      this.preview.rows[outcome].push(structuredClone(this.rowOf(entry)));
    if (fault) this.onRejected?.({ ...fault, line: source.line, fields: source.fields });
  }

  /** How many rows were rejected, and the first few with their reasons, a line each. */
  rejections(): { count: string; lines: string[] } {
    const [count, rows] = [this.preview.counts.rejected, this.preview.rows.rejected];
    const lines = rows
      .sort((a, b) => a.line - b.line)
      .slice(0, NAMED_REJECTIONS)
      .map(({ line, column, reason = '' }) => `Line ${line}${column ? `, "${column}"` : ''}: ${reason}`);
    if (count > lines.length) lines.push(`And ${(count - lines.length).toLocaleString('en')} more.`);
    return { count: `${count.toLocaleString('en')} ${count === 1 ? 'row is' : 'rows are'} rejected`, lines };
  }

  private rowOf({ source, slots, existing, outcome, fault }: Entry): PreviewRow {
    const { model, given } = this.layout;
    const cells = this.preview.columns.map((name, place) => {
      const position = model.columns.findIndex((column) => column.name === name);
      const [column, old] = [model.columns[position], existing?.[position]];
      const slot = outcome === 'changed' && this.fixed.has(name) ? this.fixed.get(name) : slots[place];
      const field = source.fields[given[place]?.field ?? -1];
      if (column && (fault || slot instanceof RowsmithError))
        return field === undefined
          ? null
          : { value: toGridValue(field === null ? null : fieldText(field), { ...column, cast: undefined }) };
      if (!column || slot === undefined || slot instanceof RowsmithError) return null;
      const show = (cell: Cell) => readable(toGridValue(cell, column), column);
      return old !== undefined && differs(slot, old) ? { value: show(slot), old: show(old) } : { value: show(slot) };
    });
    return { line: source.line, cells, ...fault };
  }
}
