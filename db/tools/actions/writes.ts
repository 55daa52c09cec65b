import { RowsmithError } from '../../base/errors/errors';
import { isObject } from '../../base/errors/json';
import { toValue } from '../../base/values/convert';
import type { Cell } from '../../base/values/types';
import { attributeOf } from '../../model/types/attributes';
import { realColumn, requireColumn } from '../../model/types/lookup';
import type { Model } from '../../model/types/types';
import type { Row } from '../../write/batch/batch';
import { rowName } from '../../write/batch/presentation';
import { namedKey } from '../../write/batch/presentation';
import { stampCell } from '../../write/behaviours/timestamps';
import { trashColumn } from '../../write/behaviours/trash-family';
import type { PlannerDraft } from '../../write/draft/boundary';
import { DEFAULT, readValues, writableColumn, type Values } from '../../write/draft/inputs';
import type { Assignments } from '../../write/draft/overlay';
import { refuseUnusableTrash } from '../../write/draft/unusable-trash';
import { uniqueKeys } from '../import/layout';
import type { ActionCell, Pending, WriteKind } from './pending';
import { PendingKey } from './pending-key';
import type { Reads } from './reads';

type Rows = AsyncIterable<Row[]>;

const NOTHING: Assignments<ActionCell> = new Map();

function valuesIn(given: unknown): Values {
  if (isObject(given)) return given;
  const hint = given instanceof Promise ? ' A function that gives them cannot be async.' : '';
  throw new RowsmithError('USAGE', `Expected an object of columns and their values.${hint}`);
}

/** Checks an action's writes, and adds them to those that are pending. */
export class Writes {
  constructor(
    private readonly draft: PlannerDraft,
    private readonly pending: Pending,
    private readonly reads: Reads,
  ) {}

  /** Gives the new row's key. */
  async insert(model: Model, values: unknown) {
    const number = (this.pending.overlay.tables.get(model.name)?.inserts.length ?? 0) + 1;
    const set = (await this.fit(model, values, 'insert', `New row ${number} of "${model.name}"`))();
    const columns = model.key.map((name) => realColumn(model, name));
    const awaited = columns.filter(({ name }) => !set.has(name)).map((column) => new PendingKey(column));
    this.pending.insert(model, set, awaited);
    this.holdToPreview('insert', model.name, [], set);
    return Object.fromEntries(
      columns.map((column) => {
        const cell = awaited.find((key) => key.column === column) ?? set.get(column.name) ?? null;
        return [attributeOf(model, column.name), cell instanceof PendingKey ? cell : toValue(cell, column)];
      }),
    );
  }

  async upsert(model: Model, given: unknown, names?: string[]): Promise<void> {
    const realName = (name: string) => requireColumn(model, name).name;
    const key = names?.map(realName) ?? model.key;
    if (!uniqueKeys(model).some((unique) => unique.toSorted().join('\0') === key.toSorted().join('\0')))
      throw new RowsmithError('USAGE', `"${model.name}" has no unique key on ${key.join(', ')}.`);
    const entries = Object.entries(valuesIn(given));
    const own = entries.filter(([name, value]) => key.includes(realName(name)) && value != null);
    if (own.length < key.length) throw new RowsmithError('USAGE', `Each row needs a value for ${key.join(', ')}.`);
    const rest = Object.fromEntries(entries.filter(([name]) => !key.includes(realName(name))));
    const isNew = own.some(([, value]) => value instanceof PendingKey);
    const conditions = { ...Object.fromEntries(own), __trashed: 'with' };
    if (isNew || (await this.update(model, this.reads.find(model, conditions), rest)) === 0)
      await this.insert(model, given);
  }

  async update(model: Model, rows: Rows, changes: unknown): Promise<number> {
    if (typeof changes !== 'function')
      return this.each('update', model, rows, await this.fit(model, changes, 'update'));
    return this.each('update', model, rows, async (row) => {
      const values = (changes as (row: unknown) => unknown)(this.reads.present(model, row));
      const name = rowName(namedKey(model, model.key, this.draft.identity(model, row)));
      return values == null ? NOTHING : (await this.fit(model, values, 'update', name))(row);
    });
  }

  async delete(model: Model, rows: Rows, force = false): Promise<number> {
    if (force) return this.each('destroy', model, rows, () => NOTHING);
    if (model.softDelete === null) return this.each('destroy', model, this.withoutTrash(model, rows), () => NOTHING);
    const stamp = await stampCell(this.draft, realColumn(model, model.softDelete), this.draft.context.now);
    const set = new Map([[model.softDelete, stamp]]);
    return this.each('trash', model, rows, () => set);
  }

  restore(model: Model, rows: Rows): Promise<number> {
    const set = new Map([[trashColumn(model).column.name, null]]);
    return this.each('restore', model, rows, () => set);
  }

  /** `row` is whole, and empty for an insert. A trash stamp and a new row's key are not the same twice. */
  private holdToPreview(kind: WriteKind, model: string, row: Row, set: Assignments<ActionCell>): void {
    this.draft.reliesOn([kind, model, ...row, ...set.keys()]);
    const cells = [...set.values()].map((cell) => (cell instanceof PendingKey ? null : cell));
    if (kind !== 'trash') this.draft.reliesOn([model, ...row, ...cells], 'values');
  }

  /** The rows of a model that has no trash, unless one was declared for them. */
  private async *withoutTrash(model: Model, batches: Rows): Rows {
    for await (const rows of batches) {
      await refuseUnusableTrash(this.draft, model, rows);
      yield rows;
    }
  }

  private async each(
    kind: Exclude<WriteKind, 'insert'>,
    model: Model,
    batches: Rows,
    setOf: (row: Row) => Assignments<ActionCell> | Promise<Assignments<ActionCell>>,
  ): Promise<number> {
    let count = 0;
    for await (const rows of batches) {
      for (const row of rows) {
        const key = this.draft.identity(model, row);
        const set = await setOf(row);
        count++;
        if (kind === 'update' && set.size === 0) continue;
        if (key.includes(null))
          throw new RowsmithError(
            'READ_ONLY',
            `A row of "${model.name}" has NULL in its key, so it cannot be told apart.`,
          );
        this.pending.change(kind, model, key, row, set);
        this.holdToPreview(kind, model.name, row, set);
      }
    }
    return count;
  }

  /** Gives the function that tells what to write to a row. Under a cast, one may keep what already shows the value. */
  private async fit(model: Model, values: unknown, kind: 'insert' | 'update', row?: string) {
    const set = new Map<string, Cell | PendingKey>();
    const plain: [string, unknown][] = [];
    for (const [name, value] of Object.entries(valuesIn(values))) {
      const isDefault = isObject(value) && value.$default === true;
      if (value === undefined || (isDefault && kind === 'insert')) continue;
      const [part] = isObject(value) ? Object.entries(value).filter(([, each]) => each instanceof PendingKey) : [];
      if (part && requireColumn(model, name).kind !== 'json')
        throw new RowsmithError('USAGE', `"${name}" is given a new row's whole key. Give its "${part[0]}".`);
      if (value instanceof PendingKey) set.set(writableColumn(model, name).name, value);
      else if (!(value instanceof Date)) plain.push([name, isDefault ? DEFAULT : value]);
      else if (Number.isNaN(value.getTime())) throw new RowsmithError('INVALID_VALUE', `"${name}": Invalid Date.`);
      else set.set(writableColumn(model, name).name, await stampCell(this.draft, requireColumn(model, name), value));
    }
    const { columns, cells, cellsFor } = await readValues(this.draft, model, Object.fromEntries(plain), {
      row,
      path: [],
    });
    columns.forEach((name, index) => set.set(name, cells[index] ?? null));
    return (held?: Row): Assignments<ActionCell> => {
      const own = held ? cellsFor(held) : cells;
      return own === cells
        ? set
        : new Map([...set, ...columns.map((name, index) => [name, own[index] ?? null] as const)]);
    };
  }
}
