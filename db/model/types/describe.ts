import { RowsmithError } from '../../base/errors/errors';
import { stringifyJson } from '../../base/errors/json';
import { wordsFor, type OperatorName } from '../../base/syntax/operators';
import { parseConditions } from '../../base/syntax/parse';
import { parseCall, splitAlias, withoutDistinct } from '../../base/syntax/parse-expression';
import type { Condition, Filter, Operand, QuerySyntax, RelationTest, Selected, Test } from '../../base/syntax/syntax';
import type { Model } from './types';

type Models = ReadonlyMap<string, Model>;

const MOST_LISTED = 4;
const LONGEST_TEXT = 40;

const FUNCTIONS: Record<string, string> = {
  COUNT: 'the count of',
  SUM: 'the sum of',
  AVG: 'the average',
  MIN: 'the lowest',
  MAX: 'the highest',
  DATE: 'the day of',
  MONTH: 'the month of',
  YEAR: 'the year of',
};

const AMOUNTS: Partial<Record<OperatorName, string>> = {
  '=': 'exactly',
  '!=': 'other than',
  '<': 'fewer than',
};

function listed(items: string[], last = 'and'): string {
  if (items.length > MOST_LISTED + 1)
    return `${items.slice(0, MOST_LISTED).join(', ')} ${last} ${items.length - MOST_LISTED} more`;
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} ${last} ${items.at(-1) ?? ''}` : items.join('');
}

function quoted(text: string): string {
  const line = text.replace(/\s/g, ' ');
  return `“${line.length > LONGEST_TEXT ? `${line.slice(0, LONGEST_TEXT).replace(/[\ud800-\udbff]$/, '')}…` : line}”`;
}

function operandWords(operand: Operand, last = 'and'): string {
  switch (operand.kind) {
    case 'literal': {
      const { value } = operand;
      if (typeof value !== 'string') return stringifyJson(value);
      return value === '' ? 'empty' : /^-?\d[\d.: -]{0,30}$/.test(value) ? value : quoted(value);
    }
    case 'list':
      return (
        listed(
          operand.items.map((item) => operandWords(item)),
          last,
        ) || 'an empty list'
      );
    case 'date':
      return operand.phrase;
    case 'param':
      return operand.fallback ? `$${operand.name} (${operandWords(operand.fallback, last)})` : `$${operand.name}`;
    case 'column':
      return `its ${operand.name}`;
    case 'raw':
      return `the SQL ${quoted(operand.sql)}`;
  }
}

function expressionWords(text: string): string {
  const call = parseCall(text);
  const words = call && FUNCTIONS[call.name];
  if (words) return `${words} ${call.distinct ? 'distinct ' : ''}${call.argument === '*' ? 'rows' : call.argument}`;
  const distinct = withoutDistinct(text);
  return distinct === null ? text : `distinct ${distinct}`;
}

function selectedWords({ name, alias }: Selected): string {
  const parts = alias === undefined ? splitAlias(name) : { expression: name, alias };
  return parts ? `${expressionWords(parts.expression)} as ${parts.alias}` : expressionWords(name);
}

function testWords({ subject, jsonPath, operator, operand }: Test, model: Model | undefined): string {
  const steps = (jsonPath ?? []).map((step) => (typeof step === 'number' ? `[${step}]` : `.${step}`));
  const name = expressionWords(subject) + steps.join('');
  if (operator === 'null') return `${name} is ${operand.kind === 'literal' && operand.value ? '' : 'not '}null`;
  const isDate = operand.kind === 'date' || parseCall(subject)?.name === 'DATE';
  const kind = isDate
    ? 'date'
    : model?.columns.find(({ name }) => name === (model.otherNames[subject] ?? subject))?.kind;
  return `${name} ${wordsFor(operator, kind)} ${operandWords(operand, operator === 'between' ? 'and' : 'or')}`;
}

function relationWords(
  { relation, without, count, filter }: RelationTest,
  model: Model | undefined,
  models: Models,
): string {
  const target = relation
    .split('.')
    .reduce((from, name) => models.get(from?.relations.find((one) => one.name === name)?.model ?? ''), model);
  const amounts = count?.map(
    ({ operator, operand }) =>
      `${AMOUNTS[operator] ?? wordsFor(operator, undefined).replace(/^is /, '')} ${operandWords(operand)}`,
  );
  const has = amounts ? `${without ? 'does not have' : 'has'} ${listed(amounts)}` : without ? 'has no' : 'has';
  return `it ${has} ${rowsWords(relation.replaceAll('.', ' › '), filter, target, models, true)}`;
}

/** `nested` puts brackets around several conditions, so that AND and OR read as they bind. */
function conditionWords(condition: Condition, model: Model | undefined, models: Models, nested: boolean): string {
  switch (condition.kind) {
    case 'and':
    case 'or': {
      const { items, kind } = condition;
      const [only] = items;
      if (!only) return kind === 'and' ? 'anything goes' : 'nothing goes';
      if (items.length === 1) return conditionWords(only, model, models, nested);
      const words = items.map((item) => conditionWords(item, model, models, true)).join(` ${kind} `);
      return nested ? `(${words})` : words;
    }
    case 'not':
      return `not (${conditionWords(condition.item, model, models, false)})`;
    case 'test':
      return testWords(condition, model);
    case 'relation':
      return relationWords(condition, model, models);
    case 'search':
      return `any text contains ${operandWords(condition.operand)}`;
    case 'scope': {
      const params = condition.params.map(([name, operand]) => `${name} ${operandWords(operand)}`);
      return `it is in the scope ${condition.name}${params.length > 0 ? ` (${params.join(', ')})` : ''}`;
    }
    case 'raw':
      return `the SQL ${quoted(condition.sql)} holds`;
  }
}

function isEmpty(condition: Condition | undefined): boolean {
  return !condition || (condition.kind === 'and' && condition.items.length === 0);
}

function rowsWords(
  name: string,
  { condition, trashed }: Filter,
  model: Model | undefined,
  models: Models,
  nested: boolean,
): string {
  const rows = trashed === 'only' ? `trashed ${name}` : trashed ? `${name} (trashed too)` : name;
  if (isEmpty(condition)) return rows;
  const where = `where ${conditionWords(condition, model, models, false)}`;
  return nested ? `${rows} (${where})` : `${rows} ${where}`;
}

function syntaxWords(query: QuerySyntax, model: Model, models: Models): string {
  const clause = (words: string, items: string[]) => items.length > 0 && `${words} ${listed(items)}`;
  const names = (items: { name: string }[]) => items.map(({ name }) => expressionWords(name));
  const joins = query.joins.map(
    ({ type, table, as, filter }) =>
      `${type === 'left' ? 'any ' : ''}${rowsWords(as ? `${table} as ${as}` : table, filter, models.get(table), models, true)}`,
  );
  const sorts = query.orderBy.map(({ name, descending }) => expressionWords(name) + (descending ? ' descending' : ''));
  const parts = [
    `${isEmpty(query.condition) ? 'All ' : ''}${rowsWords(model.name, query, model, models, false)}`,
    clause('joined with', joins),
    clause('showing', query.select.map(selectedWords)),
    query.columnSet !== undefined && `showing the ${query.columnSet} columns`,
    clause('with their', names(query.with)),
    clause('counting their', names(query.withCount)),
    clause('grouped by', names(query.groupBy)),
    query.having &&
      !isEmpty(query.having) &&
      `keeping groups where ${conditionWords(query.having, model, models, false)}`,
    query.inOrder && `in the order ${operandWords(query.inOrder)}`,
    query.random ? 'in random order' : sorts.length > 0 && `sorted by ${sorts.join(' then ')}`,
    query.offset && `skipping ${query.offset}`,
    query.limit !== undefined && `the first ${query.limit}`,
    query.pageSize && `${query.pageSize} a page`,
  ];
  return parts.filter(Boolean).join(', ');
}

/** A condition document as one line of plain words, or null when it is malformed. */
export function describeQuery(model: Model, document: unknown, models: Models): string | null {
  try {
    return syntaxWords(parseConditions(document), model, models);
  } catch (error) {
    if (error instanceof RowsmithError) return null;
    throw error;
  }
}
