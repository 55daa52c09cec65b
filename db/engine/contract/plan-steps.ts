import type { Sql } from '../../base/sql/fragment';
import type { ValueType } from '../../base/values/types';
import type { Access, PlanStep } from './plan-types';
import type { Session } from './session';

/** What differs between engines in plans and indexes. */
export interface Explainer {
  explain(session: Session, statement: Sql): Promise<PlanStep[]>;
  /** How many characters an index can take of such a column, where it cannot take them all. */
  indexPrefix?(type: ValueType): number | undefined;
}

const TITLES: Record<Access, string> = {
  'table-scan': 'Scan',
  'index-scan': 'Scan an index of',
  range: 'Read a range of',
  lookup: 'Look up in',
};

export function tableStep(access: Access, facts: Omit<PlanStep, 'title'>): PlanStep {
  return { title: TITLES[access], access, mark: access.endsWith('scan') ? 'full-scan' : undefined, ...facts };
}

export function sortStep(facts: Omit<PlanStep, 'title'>): PlanStep {
  return { title: 'Sort', mark: 'sort', ...facts };
}

export function allSteps(steps: PlanStep[]): PlanStep[] {
  return steps.flatMap((step) => [step, ...allSteps(step.steps)]);
}
