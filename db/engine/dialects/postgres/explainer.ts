import { sql } from '../../../base/sql/fragment';
import { sortStep, tableStep, type Explainer } from '../../contract/plan-steps';
import type { Access, PlanStep } from '../../contract/plan-types';

const CONDITIONS = ['Index Cond', 'Recheck Cond', 'Hash Cond', 'Merge Cond', 'Join Filter', 'Filter'] as const;

type PlanNode = Partial<Record<(typeof CONDITIONS)[number], string>> & {
  'Node Type': string;
  'Plan Rows': number;
  'Relation Name'?: string;
  'Index Name'?: string;
  'Join Type'?: string;
  'Subplan Name'?: string;
  'Sort Key'?: string[];
  'Group Key'?: string[];
  Plans?: PlanNode[];
};

function accessOf(node: PlanNode): Access {
  const condition = node['Index Cond'] ?? node['Recheck Cond'];
  if (condition) return / [<>]=? /.test(condition) ? 'range' : 'lookup';
  return node['Index Name'] ? 'index-scan' : 'table-scan';
}

const indexesOf = (node: PlanNode): string[] =>
  node['Index Name'] ? [node['Index Name']] : (node.Plans ?? []).filter(isBitmap).flatMap(indexesOf);
const isBitmap = (node: PlanNode) => /^Bitmap(?: Index|And|Or)/.test(node['Node Type']);

function stepOf(node: PlanNode): PlanStep {
  const { 'Node Type': type, 'Relation Name': table, 'Join Type': join, 'Subplan Name': subplan } = node;
  if (subplan) return { title: 'Subquery', detail: subplan, steps: [stepOf({ ...node, 'Subplan Name': undefined })] };
  const keys = (node['Sort Key'] ?? node['Group Key'])?.join(', ');
  const facts = {
    rows: node['Plan Rows'],
    detail: [keys, ...CONDITIONS.map((name) => node[name])].filter(Boolean).join(' AND ') || undefined,
    steps: (node.Plans ?? []).filter((inner) => !isBitmap(inner)).map(stepOf),
  };
  if (table && /^(?:Seq|Index|Index Only|Bitmap Heap) Scan$/.test(type))
    return tableStep(accessOf(node), { table, index: indexesOf(node).join(', ') || undefined, ...facts });
  if (type.endsWith('Sort')) return sortStep(facts);
  const title = type + (join && join !== 'Inner' ? ` (${join})` : '');
  return { title: title.charAt(0) + title.slice(1).toLowerCase(), table, ...facts };
}

export const postgresExplainer: Explainer = {
  async explain(session, statement) {
    const { rows } = await session.run(sql`EXPLAIN (FORMAT JSON) ${statement}`);
    return (JSON.parse(String(rows[0]?.[0])) as { Plan: PlanNode }[]).map(({ Plan }) => stepOf(Plan));
  },
};
