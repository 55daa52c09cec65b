import type { Sql } from '../../base/sql/fragment';
import type { Parameter } from '../../base/values/input';
import type { Dialect } from './dialect';

export interface BoundSql {
  text: string;
  parameters: Parameter[];
}

function print({ parts }: Sql, dialect: Dialect, printValue: (parameter: Parameter) => string): string {
  return parts
    .map((part) =>
      typeof part === 'string' ? part : 'identifier' in part ? dialect.quote(part.identifier) : printValue(part),
    )
    .join('');
}

/** The form that is sent: placeholders, and their values apart. */
export function render(fragment: Sql, dialect: Dialect): BoundSql {
  const parameters: Parameter[] = [];
  const text = print(fragment, dialect, (parameter) => dialect.placeholder(parameters.push(parameter), parameter));
  return { text, parameters };
}

/** The form for people, with values in place. Rowsmith never runs it. */
export function inline(fragment: Sql, dialect: Dialect): string {
  return print(fragment, dialect, (parameter) => (parameter.value === null ? 'NULL' : dialect.literal(parameter)));
}
