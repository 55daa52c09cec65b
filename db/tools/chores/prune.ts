import { RowsmithError } from '../../base/errors/errors';
import { join, sql } from '../../base/sql/fragment';
import { countOfRows } from '../../base/values/row-count';
import type { Cell } from '../../base/values/types';
import { tableName } from '../../model/types/lookup';
import type { Model } from '../../model/types/types';
import { filterOf } from '../../read/query/filter';
import { matchingSql } from '../../read/query/matching';
import { and, clause, enclosed, type Predicate } from '../../read/query/predicate';
import { columnTerm, sourceOf } from '../../read/query/scope';
import { columnNames, picker, type Row } from '../../write/batch/batch';
import { parentsFirst } from '../../write/batch/graph';
import { RowSet } from '../../write/batch/row-set';
import type { PlannerDraft } from '../../write/draft/boundary';
import type { ChangeDefinition } from '../../write/draft/definition';
import { falloutOf, type Doomed } from './fallout';
import { oldTrashConditions, undatedNote, type OldTrash } from './trash-age';

const BATCH = 500;

type Counts = Map<string, number>;

interface Pile {
  model: Model;
  where: Predicate;
  /** Of the rows that have yet to go. */
  keys: Cell[][];
  heldBy: Set<string>;
}

const keyTerms = (model: Model) => model.key.map((name) => columnTerm(sourceOf(model), name));
const isLive = ({ model, row }: Doomed) =>
  model.softDelete === null || row[columnNames(model).indexOf(model.softDelete)] === null;

async function pileOf(draft: PlannerDraft, trash: OldTrash): Promise<Pile> {
  const conditions = oldTrashConditions(draft.context, trash);
  const model = draft.writable(trash.model);
  const where = filterOf(draft.context, model, conditions);
  draft.progress(`Looking through the trash of ${model.name}`, 0, null);
  const key = join(keyTerms(model).map((term) => term.sql));
  const keys: Cell[][] = [];
  const statement = sql`SELECT ${key} FROM ${tableName(model)}${clause('WHERE', where)}\nORDER BY ${key}`;
  for await (const { rows } of draft.session.stream(statement)) keys.push(...rows);

  const note = await undatedNote(draft.session, draft.context, trash);
  if (note) draft.warnings.add(note);
  return { model, where, keys, heldBy: new Set() };
}

/** One run of a prune, as a plan or as an apply. */
class Pruning {
  /** The live rows that cascades have taken, by model. */
  readonly live: Counts = new Map();
  /** What has been deleted, but is still in the database. */
  private gone = new RowSet();
  private warning = '';
  private done = 0;

  constructor(
    private readonly draft: PlannerDraft,
    private readonly approved: Counts | undefined,
  ) {}

  async run(piles: Pile[]): Promise<void> {
    const { draft } = this;
    const left = () => piles.reduce((sum, { keys }) => sum + keys.length, 0);
    const total = left();
    // A row that was held may be free once its children, old trash themselves, have gone.
    for (let before = Infinity; left() > 0 && left() < before;) {
      before = left();
      for (const pile of piles) {
        const keys = pile.keys.splice(0);
        pile.heldBy.clear();
        for (let start = 0; start < keys.length; start += BATCH) {
          draft.progress(`Pruning ${pile.model.name}`, this.done, total);
          await this.prune(pile, keys.slice(start, start + BATCH));
        }
      }
    }
    for (const { model, keys, heldBy } of piles.filter((pile) => pile.keys.length > 0)) {
      const holders = [...heldBy].map((name) => `"${name}"`).join(', ');
      draft.leaveAlone('skipped', keys.length);
      draft.warnings.add(`Skipped in "${model.name}": ${countOfRows(keys.length)} that ${holders} still points at.`);
    }
  }

  private async prune(pile: Pile, keys: Cell[][]): Promise<void> {
    const { draft } = this;
    const { model } = pile;
    // The age is tested again under the lock: the row may have been restored since it was listed.
    const where = and({ sql: matchingSql(keyTerms(model), keys, draft.dialect) }, pile.where);
    for await (const found of draft.read.where(model, enclosed(where))) await this.deleteFree(pile, found);
    // A plan keeps to one stage, in which a row that two cascades reach is counted once.
    if (!draft.applying) return;
    await draft.checkpoint();
    this.gone = new RowSet();
  }

  private async deleteFree(pile: Pile, found: Row[]): Promise<void> {
    const { draft, gone } = this;
    const { model } = pile;
    let rows = found.filter((row) => !gone.has(model, draft.identity(model, row)));
    const keyOf = picker(columnNames(model), model.key);
    for (;;) {
      const fallout = await falloutOf(draft, model, rows, gone);
      const named = fallout.slice(0, rows.length);
      rows = named.filter(({ heldBy }) => heldBy === undefined).map(({ row }) => row);
      for (const { row, heldBy } of named) {
        if (heldBy === undefined) continue;
        pile.keys.push(keyOf(row));
        pile.heldBy.add(heldBy);
      }
      // Rows that stay may hold others in turn.
      if (rows.length < named.length) continue;
      this.take(fallout);
      break;
    }
    await draft.delete(model, rows);
    this.done += rows.length;
  }

  private take(fallout: Doomed[]): void {
    const { draft, live, approved } = this;
    for (const doomed of fallout) {
      const { model, row } = doomed;
      this.gone.add(model, draft.identity(model, row));
      if (isLive(doomed)) live.set(model.name, (live.get(model.name) ?? 0) + 1);
    }
    const over = approved && [...live].find(([name, count]) => count > (approved.get(name) ?? 0));
    if (over) {
      throw new RowsmithError(
        'CONFLICT',
        `The cascade would now take more live rows of "${over[0]}" than the plan showed. Review it again.`,
      );
    }
    draft.warnings.delete(this.warning);
    const taken = [...live].map(([name, count]) => `${countOfRows(count, 'live')} of "${name}"`);
    this.warning = `A cascade also deletes rows that are not in the trash: ${taken.join(', ')}.`;
    if (live.size > 0) draft.warnings.add(this.warning);
  }
}

/**
 * Deletes old trash for good, committing a batch at a time. Rows that a foreign key holds are skipped. Once it has been
 * planned, an apply stops before it would take more live rows than that plan warned of.
 */
export function pruneChange(trash: OldTrash[]): ChangeDefinition {
  const only = trash.length === 1 ? trash[0] : undefined;
  let approved: Counts | undefined;
  return {
    title: only ? `Prune the trash of ${only.model}` : 'Prune the trash',
    model: only?.model ?? null,
    live: true,
    async plan(draft) {
      const order = parentsFirst(draft.catalog);
      const piles: Pile[] = [];
      for (const each of trash) piles.push(await pileOf(draft, each));
      piles.sort((a, b) => (order.get(b.model.name) ?? 0) - (order.get(a.model.name) ?? 0));
      const pruning = new Pruning(draft, draft.applying ? approved : undefined);
      await pruning.run(piles);
      if (!draft.applying) approved = pruning.live;
    },
  };
}
