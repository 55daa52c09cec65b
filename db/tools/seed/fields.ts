import type { Faker } from '@faker-js/faker';
import { messageOf, RowsmithError } from '../../base/errors/errors';
import { identifier, sql } from '../../base/sql/fragment';
import { shownType } from '../../base/values/casts';
import type { Cell } from '../../base/values/types';
import { configError } from '../../model/catalog/config';
import type { SampleSetting } from '../../model/catalog/definition-settings';
import { entryOf, tableName } from '../../model/types/lookup';
import type { Column, Model } from '../../model/types/types';
import type { PlannerDraft } from '../../write/draft/boundary';
import { fitColumn, fitInputs, writableColumn } from '../../write/draft/inputs';
import { parseChecks, type Checks } from './checks';
import { allowedRange } from './numbers';
import type { Sampler, Subject } from './sampler';
import { uniqueColumns, type Cells } from './unique-keys';
import { customSampler, isWorthFilling, samplerFor, wordsOf } from './values';

/** Tries at values that pass the checks, after which the database has the last word. */
const TRIES = 60;

export interface Dice {
  faker: Faker;
  today: string;
}

export function seedSettings({ config }: PlannerDraft, model: Model) {
  return (entryOf(config.models, model.name) ?? entryOf(config.models, model.table))?.seed;
}

function holds(left: Cell, operator: string, right: Cell): boolean {
  const [a, b] = [left, right].map((cell) => (Number.isNaN(Number(cell)) ? String(cell) : Number(cell))) as [
    string,
    string,
  ];
  if (operator === '<>' || operator === '!=') return a !== b;
  return a === b ? operator.includes('=') : operator.includes(a < b ? '<' : '>');
}

/** The values of one model's columns. */
export class Fields {
  /** The columns that have a setting. */
  readonly custom = new Map<string, Sampler | null>();
  private readonly samplers = new Map<string, Sampler>();
  private readonly subjects = new WeakMap<Cells, Subject>();

  private constructor(
    private readonly draft: PlannerDraft,
    private readonly model: Model,
    private readonly dice: Dice,
    private readonly checks: Checks,
  ) {
    const settings = seedSettings(draft, model);
    for (const [name, setting] of Object.entries(settings === false ? {} : (settings ?? {})))
      this.configure(name, setting);
  }

  static async of(draft: PlannerDraft, model: Model, dice: Dice): Promise<Fields> {
    const { engine } = draft.dialect;
    // A row must belong in some partition, so it is made for the last.
    const tables = [model, ...draft.catalog.models.filter(({ partitionOf }) => partitionOf === model.name).slice(-1)];
    const conditions = new Set<string>();
    for (const table of tables)
      for (const { clause } of await draft.writes.ddl.readChecks(draft.session, table)) conditions.add(clause);
    const checks = parseChecks([...conditions].sort(), model, engine);
    for (const condition of checks.unread) {
      draft.warnings.add(
        `"${model.name}" has a check that the samples may not pass: ${condition}. If so, set its columns under "seed" in rowsmith.json.`,
      );
    }
    return new Fields(draft, model, dice, checks);
  }

  /** The columns to give values. `referenced` ones must be known before the rows are written. */
  choose(referenced: ReadonlySet<string>): string[] {
    const { model, checks } = this;
    const stamps = [model.createdAt, model.updatedAt, model.softDelete];
    const kept = [
      ...stamps,
      model.slug?.column,
      ...[...model.identifiers, ...model.caches].map(({ column }) => column),
    ];
    const needed = [
      model.slug?.from,
      ...uniqueColumns(model).flatMap(({ names }) => names),
      ...checks.pairs.flatMap(({ left, right }) => [left, right]),
    ];
    const isFilled = (column: Column) => {
      const { name } = column;
      if (column.generated !== undefined) return false;
      if (this.custom.has(name)) return this.custom.get(name) !== null;
      if (referenced.has(name)) return true;
      if (column.autoIncrement || kept.includes(name)) return false;
      return (
        needed.includes(name) || checks.limits.get(name)?.required || isWorthFilling(wordsOf(model, column), column)
      );
    };
    return model.columns.filter(isFilled).map(({ name }) => name);
  }

  /** Gives each row new values in the columns `names`. */
  async fill(rows: Cells[], names: string[], retries = 0): Promise<void> {
    let [pending, columns] = [rows, names];
    for (let tries = 0; pending.length > 0 && columns.length > 0 && tries < TRIES; tries++) {
      for (const name of columns) await this.fillColumn(pending, name, retries + (tries >> 1));
      const faults = pending.map((row) => this.faultsOf(row));
      pending = pending.filter((_row, index) => faults[index]?.length);
      columns = names.filter((name) => faults.some((fault) => fault.includes(name)));
    }
  }

  /** The columns of a row that a check would refuse. */
  faultsOf(row: Cells): string[] {
    const { pairs, limits } = this.checks;
    const unequal = pairs.flatMap(({ left, operator, right }) => {
      const [a = null, b = null] = [row.get(left), row.get(right)];
      return a === null || b === null || holds(a, operator, b) ? [] : [left, right];
    });
    for (const [name, { excluded }] of limits) {
      const cell = row.get(name) ?? null;
      if (cell !== null && excluded?.some((value) => holds(cell, '=', value))) unequal.push(name);
    }
    return unequal;
  }

  private async fillColumn(rows: Cells[], name: string, retries: number): Promise<void> {
    const column = writableColumn(this.model, name);
    const sampler = this.custom.get(name) ?? this.samplers.get(name) ?? (await this.samplerOf(column));
    this.samplers.set(name, sampler);
    const inputs = rows.map((row) => {
      const subject = this.subjects.get(row) ?? {};
      this.subjects.set(row, subject);
      return sampler({ ...this.dice, subject, retries });
    });
    const fit = this.custom.has(name) || this.isMadeAsShown(column) ? fitInputs : fitColumn;
    for (const [index, cell] of (await fit(this.draft, column, inputs)).entries()) {
      if (cell instanceof RowsmithError) throw this.unfit(name, cell.message);
      rows[index]?.set(name, cell);
    }
  }

  private async samplerOf(column: Column): Promise<Sampler> {
    const { draft, model, checks } = this;
    const limits = checks.limits.get(column.name) ?? {};
    const kind = model.identifiers.find((identifier) => identifier.column === column.name)?.kind;
    const words = kind ? `.${kind}` : wordsOf(model, column);
    const sampler = samplerFor(
      words,
      this.isMadeAsShown(column) ? shownType(column) : column,
      limits,
      draft.dialect.looseTypes,
    );
    if (!sampler) throw this.unfit(column.name, `Rowsmith has no sample of the type ${column.type}.`);
    if (this.isMadeAsShown(column)) return sampler;
    const alone = uniqueColumns(model).some(({ names }) => names.length === 1 && names[0] === column.name);
    if (column.kind !== 'integer' || !(alone || column.autoIncrement) || limits.values || column.flag) return sampler;

    const { rows } = await draft.session.run(sql`SELECT MAX(${identifier(column.name)}) FROM ${tableName(model)}`);
    const [least, most] = allowedRange(column, limits);
    let last = Math.max(Number(rows[0]?.[0]) || 0, least - 1);
    return (sampling) => (last < most ? ++last : sampler(sampling));
  }

  /** A cast says what a column means. Its checks and its width, though, are about what it stores. */
  private isMadeAsShown({ cast, name, bits = 0 }: Column): boolean {
    if (cast?.name === 'money' || cast?.name === 'decimal')
      return bits >= 32 && !this.checks.limits.has(name) && !name.endsWith('cents');
    return cast !== undefined && ['json', 'boolean', 'time'].includes(cast.name);
  }

  private configure(name: string, setting: SampleSetting): void {
    try {
      const column = writableColumn(this.model, name);
      const sampler = setting === false ? null : customSampler(setting, shownType(column), this.dice.faker);
      // Some of Faker's methods need arguments.
      sampler?.({ ...this.dice, subject: {}, retries: 0 });
      this.custom.set(column.name, sampler);
    } catch (error) {
      throw configError(['models', this.model.name, 'seed', name], messageOf(error));
    }
  }

  private unfit(column: string, reason: string): RowsmithError {
    const message = `"${this.model.name}"."${column}": ${reason} Give it a value that fits under "seed" in rowsmith.json.`;
    return new RowsmithError('INVALID_VALUE', message);
  }
}
