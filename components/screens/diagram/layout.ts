import { Graph as Dagre, layout, type EdgeLabel, type GraphLabel, type NodeLabel } from '@dagrejs/dagre';
import type { Column, Model } from '@/db/model/types/types';
import type { Graph, Reference } from './graph';

export const CARD = { width: 224, header: 34, row: 22, padding: 4 };
const GAP = { across: 96, down: 22 };
/** Routing lines around cards takes time that grows much faster than their number. */
const MOST_ROUTED = 120;
/** The most cards in a column, and the most columns, that can be read on one screen. A whole schema may be wider. */
const RANKS = { tallest: 10, widest: 6, widestWhole: 12 };

export interface Point {
  x: number;
  y: number;
}

export interface Card extends Point {
  model: Model;
  columns: Column[];
  /** The names of the columns that point at a parent. */
  foreign: Set<string>;
  /** How many of its neighbours are not drawn. */
  beyond: number;
  height: number;
}

export interface Line {
  reference: Reference;
  child: Card;
  parent: Card;
  /** Where it passes each column of cards on its way, from the child on. */
  via: Point[];
}

function cardOf(graph: Graph, model: Model, drawn: Set<string>, allColumns: boolean): Card {
  const ends = (side: 'child' | 'parent') =>
    graph.references.flatMap((reference) => (reference[side].model === model.name ? reference[side].columns : []));
  const foreign = new Set(ends('child'));
  const keys = new Set([...model.key, ...foreign, ...ends('parent')]);
  const columns = model.columns.filter(({ name }) => allColumns || keys.has(name));
  const beyond = [...(graph.neighbours.get(model.name) ?? [])].filter((name) => !drawn.has(name)).length;
  const rows = columns.length + Number(beyond > 0 || columns.length < model.columns.length);
  return { model, columns, foreign, beyond, x: 0, y: 0, height: CARD.header + rows * CARD.row + 2 * CARD.padding };
}

/** Parents to the left of their children, with lines led between the cards. */
function placeInRanks(cards: Card[], lines: Line[]): void {
  const dagre = new Dagre<GraphLabel, NodeLabel, EdgeLabel>();
  dagre.setGraph({ rankdir: 'LR', ranksep: GAP.across, nodesep: GAP.down, edgesep: 10 });
  // By number, since dagre keeps its nodes in plain objects and a table may be called `constructor`.
  const id = (card: Card) => String(cards.indexOf(card));
  for (const card of cards) dagre.setNode(id(card), { width: CARD.width, height: card.height });
  for (const { parent, child } of lines) dagre.setEdge(id(parent), id(child), {});
  layout(dagre);
  for (const card of cards) {
    const { x = 0, y = 0 } = dagre.node(id(card));
    Object.assign(card, { x: x - CARD.width / 2, y: y - card.height / 2 });
  }
  for (const line of lines) {
    // Between its ends, dagre gives a point in each gap and one in each column.
    const points = dagre.edge(id(line.parent), id(line.child)).points ?? [];
    line.via = points
      .slice(1, -1)
      .filter((_, at) => at % 2 === 1)
      .reverse();
  }
}

/** Fills columns from the top, in a block that is nearly square. */
function placeInBlock(cards: Card[], { x, y }: Point, leastHeight = 0): void {
  const total = cards.reduce((sum, card) => sum + card.height + GAP.down, 0);
  const across = CARD.width + GAP.across / 2;
  const height = Math.max(leastHeight, Math.sqrt((total * across) / 1.1));
  const next = { x, y };
  for (const card of cards) {
    if (next.y > y && next.y + card.height > y + height + CARD.header) Object.assign(next, { x: next.x + across, y });
    Object.assign(card, next);
    next.y += card.height + GAP.down;
  }
}

/** For graphs that ranks cannot show: the first card in the middle, its parents to its left, the rest to its right. */
function placeAround([centre, ...others]: Card[], lines: Line[]): void {
  if (!centre) return;
  const isParent = (card: Card) => lines.some(({ child, parent }) => child === centre && parent === card);
  const [left, right] = [others.filter(isParent), others.filter((card) => !isParent(card))];
  placeInBlock(right, { x: CARD.width + GAP.across * 1.5, y: 0 });
  const height = Math.max(0, ...right.map((card) => card.y + card.height));
  placeInBlock(left, { x: 0, y: 0 }, height);
  const width = Math.max(0, ...left.map(({ x }) => x)) + CARD.width + GAP.across;
  const drop = Math.max(0, height - Math.max(0, ...left.map((card) => card.y + card.height))) / 2;
  for (const card of left) Object.assign(card, { x: card.x - width, y: card.y + drop });
  Object.assign(centre, { x: 0, y: (height - centre.height) / 2 });
  for (const line of lines) line.via = [];
}

function sprawls(cards: Card[], whole: boolean): boolean {
  const columns = [...new Set(cards.map(({ x }) => x))].map((x) => cards.filter((card) => card.x === x).length);
  return columns.length > (whole ? RANKS.widestWhole : RANKS.widest) || Math.max(...columns) > RANKS.tallest;
}

/** Places the named models. The first is the one that the others are gathered around, if it comes to that. */
export function layOut(graph: Graph, names: string[], allColumns: boolean): { cards: Card[]; lines: Line[] } {
  const drawn = new Set(names);
  const cards = names
    .flatMap((name) => graph.models.get(name) ?? [])
    .map((model) => cardOf(graph, model, drawn, allColumns));
  const byName = new Map(cards.map((card) => [card.model.name, card]));
  const lines = graph.references.flatMap((reference): Line[] => {
    const [child, parent] = [byName.get(reference.child.model), byName.get(reference.parent.model)];
    return child && parent ? [{ reference, child, parent, via: [] }] : [];
  });
  const between = lines.filter(({ child, parent }) => child !== parent);
  const linked = new Set(between.flatMap(({ child, parent }) => [child, parent]));
  const related = cards.filter((card) => linked.has(card));

  const routed = between.length <= MOST_ROUTED;
  if (routed && related.length > 0) placeInRanks(related, between);
  if (!routed || sprawls(related, cards.length === graph.models.size)) placeAround(related, between);

  const lone = cards.filter((card) => !linked.has(card));
  const [left, right] = [Math.min(0, ...related.map(({ x }) => x)), Math.max(0, ...related.map(({ x }) => x))];
  const bottom = Math.max(0, ...related.map(({ y, height }) => y + height + GAP.down * 2));
  const perRow = Math.max(
    Math.floor((right - left) / (CARD.width + GAP.down)) + 1,
    Math.ceil(Math.sqrt(lone.length / 2)),
  );
  for (let at = 0, y = bottom; at < lone.length; at += perRow) {
    const row = lone.slice(at, at + perRow);
    row.forEach((card, place) => Object.assign(card, { x: left + place * (CARD.width + GAP.down), y }));
    y += Math.max(...row.map(({ height }) => height)) + GAP.down;
  }
  return { cards, lines };
}
