import type { Faker } from '@faker-js/faker';

/** What the values of one row share, so that its email goes with its name and its slug with its title. */
export interface Subject {
  person?: { firstName: string; lastName: string };
  title?: string;
}

export interface Sampling {
  faker: Faker;
  /** Dates lie around this day. */
  today: string;
  subject: Subject;
  /** How many values were turned down before this one. The more, the wider the choice must be. */
  retries: number;
}

/** Gives a value for a column, in a public form. */
export type Sampler = (sampling: Sampling) => unknown;

/** The first rule whose pattern fits a column's name, which is tried as `table_noun.column_name`. */
export function ruleFor<Rule>(rules: [RegExp, Rule][], words: string): Rule | undefined {
  return rules.find(([pattern]) => pattern.test(words))?.[1];
}

/** Matches names that end in one of these words. */
export const ending = (words: string) => new RegExp(`[._](?:${words})\\d?$`);

/** Matches names that have one of these words anywhere. */
export const having = (words: string) => new RegExp(`\\.(?:.*_)?(?:${words})(?:_|\\d?$)`);
