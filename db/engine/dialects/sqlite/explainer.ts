import { sql } from '../../../base/sql/fragment';
import { sortStep, tableStep, type Explainer } from '../../contract/plan-steps';
import type { PlanStep } from '../../contract/plan-types';

const TABLE = /^(SCAN|SEARCH) (.+?)(?: EXISTS)?(?: USING (.+?))?(?: \(([^()]*)\))?(?: LEFT-JOIN)?$/s;

function stepOf(text: string): PlanStep {
  const [, purpose] = /^USE TEMP B-TREE FOR (.+)/.exec(text) ?? [];
  if (purpose) return sortStep({ detail: `for ${purpose}`, steps: [] });
  const [, verb, table, using, detail] = /^SCAN (?:CONSTANT ROW|\d+ CONSTANT)/.test(text)
    ? []
    : (TABLE.exec(text) ?? []);
  if (!verb) return { title: text.replace(/(?<=.)\b[A-Z]+\b|\B[A-Z]+\b/g, (word) => word.toLowerCase()), steps: [] };
  // SQLite builds such an index for this one statement, from all of the table.
  if (using?.startsWith('AUTOMATIC'))
    return tableStep('table-scan', { table, detail: `to build a temporary index on ${detail ?? 'it'}`, steps: [] });
  const index = using?.endsWith('PRIMARY KEY') ? 'PRIMARY' : using?.replace(/^(?:COVERING )?INDEX /, '');
  const search = /[<>]/.test(detail ?? '') ? 'range' : 'lookup';
  return tableStep(verb === 'SEARCH' ? search : index ? 'index-scan' : 'table-scan', {
    table,
    index,
    detail,
    steps: [],
  });
}

export const sqliteExplainer: Explainer = {
  async explain(session, statement) {
    // EXPLAIN alone does not notice that another process has changed the schema.
    await session.run(sql`SELECT 1 FROM sqlite_schema LIMIT 1`);
    const { rows } = await session.run(sql`EXPLAIN QUERY PLAN ${statement}`);
    const top: PlanStep[] = [];
    const inside = new Map<unknown, PlanStep[]>();
    for (const [id, parent, , text] of rows) {
      const step = stepOf(String(text));
      const siblings = inside.get(parent) ?? top;
      // A sort is listed after the steps that feed it.
      if (step.mark === 'sort') step.steps = siblings.splice(0);
      siblings.push(step);
      inside.set(id, step.steps);
    }
    return top;
  },
};
