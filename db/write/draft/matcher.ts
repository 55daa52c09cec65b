import { EMPTY, identifier, join, sql } from '../../base/sql/fragment';
import { toValue } from '../../base/values/convert';
import type { Cell } from '../../base/values/types';
import type { Collator } from '../../engine/contract/collator';
import { sizeOf } from '../../engine/contract/paced-rows';
import type { Column, Model } from '../../model/types/types';
import { compileWhere } from '../../read/query/compile';
import { isSafeWhole, matchingSql, tupleBatches } from '../../read/query/matching';
import { and } from '../../read/query/predicate';
import { columnTerm, sourceOf, type Term } from '../../read/query/scope';
import { columnNames, picker, type Row } from '../batch/batch';
import { rowsTable } from '../batch/own-rows';
import { mayLock } from '../batch/reader';
import type { KeyId } from '../batch/seen-keys';
import type { DraftBase } from './boundary';
import { formula } from './constraints/formulas';

/** The cells of a key. Null for one that matches nothing, as a key with a NULL in it does. */
export type Tuple = Cell[] | null;

interface MatcherOptions {
  /** The columns to read, which come first in each row. Default: whole rows, which an apply locks. */
  read?: string[];
  /** Leaves out the rows that the model's access scope hides. */
  visibleOnly?: boolean;
  /** Leaves out the rows that do not meet this condition of a partial index. */
  where?: string;
  /** For each of the names: compares by this collation of an index, and not by the column's own. */
  collations?: string[];
}

/** How the values of an index's expression are compared: exactly, since its collation is not known. */
const EXPRESSION: Column = { name: '', kind: 'other', type: '', nullable: true, default: null };

/** The rows that were asked for are more than `find` may keep in memory. */
export class TooWide extends Error {
  constructor(readonly bytes: number) {
    super('These rows are too large to be held at once.');
  }
}

function plainId(cell: Cell, column: Column): KeyId {
  if (column.kind !== 'integer') return textId(cell, column);
  if (isSafeWhole(cell)) return Number(cell) || 0;
  return typeof cell === 'string' && /^(?:0|-?[1-9]\d*)$/.test(cell) && isSafeWhole(+cell)
    ? +cell
    : textId(cell, column);
}

function textId(cell: Cell, { kind, bits }: Column): string {
  if (typeof cell === 'string') return kind === 'decimal' && cell.includes('.') ? cell.replace(/\.?0*$/, '') : cell;
  if (cell instanceof Uint8Array) return `\0${String(toValue(cell))}`;
  // In a column with no type, the number 1 is not the text '1'.
  return (kind === 'other' ? '\0' : '') + String(kind === 'float' && bits === 32 ? Math.fround(Number(cell)) : cell);
}

/** Finds a model's rows by some of its columns, and tells which keys are equal, both as the database compares. */
export class Matcher {
  private readonly columns: Column[];
  private readonly selected: string[];
  private collators: (Collator | null)[] | undefined;

  constructor(
    private readonly draft: DraftBase,
    private readonly model: Model,
    /** Columns, or the expressions of an index. */
    readonly names: string[],
    private readonly options: MatcherOptions = {},
  ) {
    const { read = columnNames(model) } = options;
    this.columns = names
      .map((name) => model.columns.find((column) => column.name === name) ?? EXPRESSION)
      .map((column, at) =>
        options.collations && column !== EXPRESSION ? { ...column, collation: options.collations[at] } : column,
      );
    this.selected = [...read, ...names.filter((name) => !read.includes(name))];
  }

  /** For each tuple, an id that equal ones share. */
  async identify(tuples: Tuple[]): Promise<(KeyId | null)[]> {
    const ids: (KeyId | null)[] = tuples.map(() => null);
    for (const [at, collator] of (await this.loadCollators()).entries()) {
      const column = this.columns[at] as Column;
      const cells = tuples.map((tuple) => tuple?.[at] ?? null);
      const collated = collator && (await collator(cells.filter((cell) => typeof cell === 'string')));
      let next = 0;
      cells.forEach((cell, index) => {
        if (!tuples[index]) return;
        const id = collated && typeof cell === 'string' ? (collated[next++] ?? '') : plainId(cell, column);
        ids[index] = this.columns.length === 1 ? id : `${ids[index] ?? ''}${String(id).length}:${id}`;
      });
    }
    return ids;
  }

  /** For each tuple, its id and the rows that hold it, trashed or not. Past `mostBytes` it throws `TooWide`. */
  async find(
    tuples: Tuple[],
    ids?: (KeyId | null)[],
    mostBytes = Infinity,
  ): Promise<{ ids: (KeyId | null)[]; rows: (Row[] | undefined)[] }> {
    ids ??= await this.identify(tuples);
    const found = await this.select(
      tuples.filter((tuple) => tuple !== null),
      mostBytes,
    );
    const foundIds = await this.identify(found.map(picker(this.selected, this.names)));
    const byId = new Map<KeyId | null, Row[]>();
    found.forEach((row, index) => {
      const id = foundIds[index] ?? '';
      const rows = byId.get(id);
      if (rows) rows.push(row);
      else byId.set(id, [row]);
    });
    return { ids, rows: ids.map((id) => byId.get(id)) };
  }

  private async select(tuples: Cell[][], mostBytes: number): Promise<Row[]> {
    const { draft, model, options } = this;
    const isColumn = (name: string) => model.columns.some((column) => column.name === name);
    const termOf = (name: string): Term =>
      isColumn(name) ? columnTerm(sourceOf(model), name) : { sql: formula(name), type: EXPRESSION, nullable: true };
    const terms = this.names.map(termOf).map((term, at) => {
      const collation = options.collations?.[at];
      return collation === undefined ? term : { ...term, sql: sql`${term.sql} COLLATE ${identifier(collation)}` };
    });
    const visible =
      options.visibleOnly && model.access ? compileWhere(draft.context, model, { __trashed: 'with' }) : null;
    const covered = options.where === undefined ? EMPTY : sql` AND ${formula(options.where)}`;
    const lock = draft.applying && !options.read && mayLock(model) ? draft.writes.lock : EMPTY;
    const list = this.selected.map((name) => (isColumn(name) ? identifier(name) : formula(name)));
    const select = sql`SELECT ${join(list)}\nFROM ${rowsTable(model)}`;
    let [found, bytes]: [Row[], number] = [[], 0];
    for (const batch of tupleBatches(tuples, draft.dialect)) {
      const matching = matchingSql(terms, batch, draft.dialect);
      const where = visible ? and({ sql: matching }, visible).sql : matching;
      for await (const { rows } of draft.session.stream(sql`${select}\nWHERE ${where}${covered}${lock}`, 10_000)) {
        for (const row of rows) bytes += sizeOf(row);
        // The rest is still read, since to stop a statement would end its transaction.
        found = bytes > mostBytes ? [] : found.concat(rows);
      }
    }
    if (bytes > mostBytes) throw new TooWide(bytes);
    return found;
  }

  private async loadCollators(): Promise<(Collator | null)[]> {
    if (this.collators) return this.collators;
    const collators = [];
    for (const column of this.columns) {
      const isText = column !== EXPRESSION && (column.kind === 'text' || column.kind === 'other');
      collators.push(isText ? await this.draft.session.engine.collator(this.draft.session, this.model, column) : null);
    }
    return (this.collators = collators);
  }
}
