import { randomBytes } from 'node:crypto';
import { RowsmithError } from '../../base/errors/errors';
import type { Cell } from '../../base/values/types';
import { realColumn } from '../../model/types/lookup';
import type { Model } from '../../model/types/types';
import { afterPicker, columnNames, picker, sameCell, type Batch, type Row } from '../batch/batch';
import { isBlank, perDraft, setColumn, type Behaviour, type PendingRows } from '../draft/behaviour';
import type { BehaviourDraft, DraftBase } from '../draft/boundary';
import { fitColumn } from '../draft/inputs';
import { SlugMaker } from './slug-maker';

type Slug = NonNullable<Model['slug']>;

interface Slugging {
  slug: Slug;
  maker: SlugMaker;
  /** What new rows hold until the database has given them the value that their slug is made from. */
  standIns: string[];
}

export const isStandIn = (slug: unknown) => typeof slug === 'string' && slug.startsWith('~');

const sluggings = perDraft(() => new Map<string, Slugging>());

function sluggingOf(draft: DraftBase, model: Model, slug: Slug): Slugging {
  const known = sluggings(draft).get(model.name) ?? {
    slug,
    maker: new SlugMaker(draft, model, slug.column),
    standIns: [],
  };
  sluggings(draft).set(model.name, known);
  return known;
}

/** As the column holds them: PostgreSQL pads a CHAR. */
async function fitted(draft: DraftBase, { column }: SlugMaker, slugs: string[]): Promise<Cell[]> {
  return (await fitColumn(draft, column, slugs)).map((cell) => {
    if (cell instanceof RowsmithError) throw cell;
    return cell;
  });
}

/** A new slug for each source. NULL has none, where the column allows that. */
export async function makeSlugs(draft: DraftBase, model: Model, slug: Slug, sources: Cell[]): Promise<Cell[]> {
  const { maker } = sluggingOf(draft, model, slug);
  const hasOne = (source: Cell) => source !== null || !maker.column.nullable;
  const bases = sources.filter(hasOne).map((source) => maker.baseOf(source));
  const made = (await fitted(draft, maker, await maker.make(bases))).reverse();
  return sources.map((source) => (hasOne(source) ? (made.pop() ?? null) : null));
}

async function prepareSlugs(draft: BehaviourDraft, pending: PendingRows, slug: Slug): Promise<void> {
  const { model, operation, afterColumns, rows } = pending;
  const [isGiven, hasSource] = [afterColumns.includes(slug.column), afterColumns.includes(slug.from)];
  if (operation === 'update' && !isGiven && !(hasSource && slug.regenerate)) return;
  const { maker, standIns } = sluggingOf(draft, model, slug);
  const known = operation === 'insert' ? [] : columnNames(model);
  const [old, fresh] = [
    picker(known, [slug.column, slug.from]),
    afterPicker({ beforeColumns: known, afterColumns } as Batch, [slug.column, slug.from]),
  ];

  const cells = rows.map((row) => fresh(row)[0] ?? null);
  const wanting = rows.flatMap((row, index) => {
    const [[had = null, was = null], [has = null, source = null]] = [old(row[0]), fresh(row)];
    const moved = slug.regenerate && hasSource && !sameCell(was, source);
    if (isBlank(has)) return operation === 'insert' || !isBlank(had) || moved ? [{ index, source }] : [];
    const outdated = !isGiven && moved && ![maker.baseOf(was), has].includes(maker.baseOf(source));
    return outdated ? [{ index, source }] : [];
  });
  if (isGiven) await maker.reserve(cells.filter((cell) => !isBlank(cell)));
  if (wanting.length === 0) return;

  const { autoIncrement, generated, default: fallback } = realColumn(model, slug.from);
  const comesLater = autoIncrement === true || generated !== undefined || fallback !== null;
  const late = operation === 'insert' && !hasSource && comesLater;
  const drawn = late ? wanting.map(() => `~${randomBytes(12).toString('hex')}`.slice(0, maker.length)) : [];
  const made = late
    ? await fitted(draft, maker, drawn)
    : await makeSlugs(
        draft,
        model,
        slug,
        wanting.map(({ source }) => source),
      );
  for (const standIn of drawn) standIns.push(standIn);
  wanting.forEach(({ index }, at) => (cells[index] = made[at] ?? null));
  setColumn(pending, slug.column, cells);
}

/** A given slug wins over one that was made for an earlier row of the stage, which gets the next number. */
async function giveWay(draft: BehaviourDraft, { maker, slug }: Slugging): Promise<void> {
  const { contested, model } = maker;
  for (const staged of draft.staged) {
    const position = staged.model === model.name ? staged.afterColumns.indexOf(slug.column) : -1;
    if (position < 0 || contested.size === 0) continue;
    const batch = staged.read();
    const ids = await maker.identify(batch.rows.map(([, after]) => after[position] ?? null));
    const losers = batch.rows.filter((_row, index) => contested.delete(ids[index] ?? ''));
    if (losers.length === 0) continue;
    const made = await makeSlugs(draft, model, slug, losers.flatMap(afterPicker(batch, [slug.from])));
    losers.forEach((row, at) => row[1].splice(position, 1, made[at] ?? null));
    draft.revise(staged, batch);
  }
  contested.clear();
}

async function replaceStandIns(draft: BehaviourDraft, { maker, slug }: Slugging, standIns: string[]): Promise<void> {
  const { model } = maker;
  const sourceOf = picker(columnNames(model), [slug.from]);
  for await (const rows of draft.read.matching(
    model,
    [slug.column],
    standIns.map((standIn) => [standIn]),
  )) {
    const made = await makeSlugs(draft, model, slug, rows.flatMap(sourceOf));
    const changes = rows.map((row, index): [Row, Cell[]] => [row, [made[index] ?? null]]);
    // Like a cache it follows from the row, and is no part of what was approved.
    await draft.update(model, [slug.column], changes, { cause: 'cache', quiet: true, uncounted: true });
  }
}

/** Gives a row without a slug a unique one, and with `regenerate` a new one when its source changes. */
export const slugs: Behaviour = {
  async prepare(draft, pending) {
    if (pending.model.slug) await prepareSlugs(draft, pending, pending.model.slug);
  },

  async follow(draft) {
    const waiting: [Slugging, string[]][] = [];
    for (const slugging of sluggings(draft).values()) {
      const { maker, slug, standIns } = slugging;
      if (maker.contested.size > 0) await giveWay(draft, slugging);
      if (standIns.length === 0) continue;
      if (draft.applying) waiting.push([slugging, standIns]);
      else
        draft.warnings.add(
          `New rows of "${maker.model.name}" get their slug from "${slug.from}" once the database has given them one. Those that start with "~" only stand in for it.`,
        );
      slugging.standIns = [];
    }
    return async () => {
      for (const [slugging, standIns] of waiting) await replaceStandIns(draft, slugging, standIns);
    };
  },
};
