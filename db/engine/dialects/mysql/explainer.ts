import { isObject } from '../../../base/errors/json';
import { sql, type Sql } from '../../../base/sql/fragment';
import { sortStep, tableStep, type Explainer } from '../../contract/plan-steps';
import type { Access, PlanStep } from '../../contract/plan-types';
import type { Session } from '../../contract/session';

type Block = Record<string, unknown>;

/** Every other kind finds rows by the values of an index. */
const ACCESS: Record<string, Access> = { ALL: 'table-scan', index: 'index-scan', range: 'range', index_merge: 'range' };

/** The blocks worth a step of their own, MariaDB's and MySQL's. The others only hold steps. */
const TITLES = new Map([
  ['temporary_table', 'Temporary table'],
  ['union_result', 'Union'],
  ['recursive_union', 'Recursive union'],
  ['materialized', 'Materialize'],
  ['materialized_from_subquery', 'Materialize'],
  ['duplicates_removal', 'Remove duplicates'],
  ['grouping_operation', 'Group'],
  ['window_functions_computation', 'Window functions'],
  ['windowing', 'Window functions'],
  ['block-nl-join', 'Join through a buffer'],
]);

const textOf = (value: unknown) => (typeof value === 'string' ? value : undefined);

function readTable(block: Block, steps: PlanStep[]): PlanStep {
  const rows = block.rows ?? block.rows_examined_per_scan;
  return tableStep(ACCESS[String(block.access_type)] ?? 'lookup', {
    table: textOf(block.table_name),
    index: textOf(block.key),
    rows: typeof rows === 'number' ? rows : undefined,
    detail: textOf(block.attached_condition ?? block.index_condition),
    steps,
  });
}

function stepsOf(key: string, value: unknown): PlanStep[] {
  if (Array.isArray(value)) {
    const items = value.map((item) => stepsOf('', item));
    if (key.endsWith('subqueries')) return items.map((steps) => ({ title: 'Subquery', steps }));
    return key === 'nested_loop' && items.length > 1 ? [{ title: 'Nested loop', steps: items.flat() }] : items.flat();
  }
  if (!isObject(value)) return [];
  const steps = Object.entries(value).flatMap(([inner, block]) => stepsOf(inner, block));
  if (typeof value.message === 'string') return [{ title: value.message, steps }];
  if (key === 'table') return [readTable(value, steps)];
  if (key === 'filesort') return [sortStep({ detail: textOf(value.sort_key), steps })];
  const title = TITLES.get(key);
  const own = title ? [{ title, detail: textOf(value.attached_condition), steps }] : steps;
  return value.using_filesort === true ? [sortStep({ steps: own })] : own;
}

/** MariaDB can copy a condition's backslashes and control characters into its JSON unescaped. */
function mendJson(text: string): string {
  const mend = (piece: string) => (/^\\["\\/bfnrtu]/.test(piece) ? piece : JSON.stringify(piece).slice(1, -1));
  return text.replace(/"(?:[^"\\]|\\.)*"/gs, (string) => string.replace(/\\.|\p{Cc}/gsu, mend));
}

async function readPlan(session: Session, statement: Sql): Promise<unknown> {
  const { rows } = await session.run(sql`EXPLAIN FORMAT=JSON ${statement}`);
  return JSON.parse(mendJson(String(rows[0]?.[0])));
}

export const mysqlExplainer: Explainer = {
  async explain(session, statement) {
    const plan = await readPlan(session, statement);
    if (isObject(plan) && 'query_block' in plan) return stepsOf('', plan);
    // MySQL 8.3 added a second format, which 9.6 gives unless told otherwise. The console keeps the server's choice.
    await session.run(sql`SET SESSION explain_json_format_version = 1`);
    try {
      return stepsOf('', await readPlan(session, statement));
    } finally {
      await session.run(sql`SET SESSION explain_json_format_version = DEFAULT`);
    }
  },
  // The most that fits the oldest limit on a key, 767 bytes.
  indexPrefix: ({ type, length = 0 }) => (/text|blob/.test(type) || length > 255 ? 191 : undefined),
};
