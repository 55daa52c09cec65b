import type { Cell } from '../../../base/values/types';
import type { Model } from '../../../model/types/types';
import { perDraft } from '../behaviour';
import type { DraftBase } from '../boundary';
import { Formulas } from './formulas';

/** A CHECK constraint. */
export class Check {
  readonly columns: string[];
  private readonly breaking: Formulas;

  constructor(
    draft: DraftBase,
    model: Model,
    readonly clause: string,
    private readonly name: string | null,
  ) {
    this.breaking = new Formulas(draft, model, [], `NOT (${clause}\n)`);
    this.columns = this.breaking.columns;
  }

  /** For each row of `columns`: whether it is sure to break the constraint. */
  async brokenBy(rows: (Cell[] | undefined)[]): Promise<boolean[]> {
    return (await this.breaking.evaluate(rows)).map(Boolean);
  }

  /** Its name and its condition, for a message. */
  get title(): string {
    const condition = this.clause.trim().replace(/\s+/g, ' ');
    return this.name === null ? condition : `"${this.name}", ${condition}`;
  }

  get reason(): string {
    return `It would break the rule ${this.title}.`;
  }
}

const known = perDraft(() => new Map<string, Check[]>());

export async function checksOf(draft: DraftBase, model: Model): Promise<Check[]> {
  let checks = known(draft).get(model.name);
  if (!checks) {
    const clauses = await draft.writes.ddl.readChecks(draft.session, model);
    checks = clauses.map(({ clause, name }) => new Check(draft, model, clause, name));
    known(draft).set(model.name, checks);
  }
  return checks;
}

/** Without MariaDB's check of each JSON column, which a value has passed once it has been fitted. */
export const checksOfNewValues = async (draft: DraftBase, model: Model) =>
  (await checksOf(draft, model)).filter(
    ({ clause }) =>
      !model.columns.some(({ name, kind }) => kind === 'json' && clause === `json_valid(${draft.dialect.quote(name)})`),
  );
