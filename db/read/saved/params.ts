import { RowsmithError } from '../../base/errors/errors';
import { parseJson } from '../../base/errors/json';
import { OPERATORS } from '../../base/syntax/operators';
import { parseConditions, readConditions } from '../../base/syntax/parse';
import { parseFilter } from '../../base/syntax/parse-conditions';
import { paramsOf } from '../../base/syntax/parse-params';
import type { Condition, Operand, Test } from '../../base/syntax/syntax';
import { shownType } from '../../base/values/casts';
import { suggest } from '../../base/values/suggest';
import type { Kind } from '../../base/values/types';
import { entryOf } from '../../model/types/lookup';
import type { Model } from '../../model/types/types';
import { compileQuery } from '../query/compile';
import { Scope, sourceOf, type Context } from '../query/scope';
import { conditionsOf, conditionsUnder, ifKnown } from './walk';

/** What a parameter is compared with, so that a form can offer a fitting input. */
export interface ParamType {
  name: string;
  kind: Kind;
  /** The members of an enum or a set. */
  values?: string[];
  /** It takes several values. */
  list?: boolean;
}

const namesIn = (operand: Operand): string[] =>
  operand.kind === 'list' ? operand.items.flatMap(namesIn) : operand.kind === 'param' ? [operand.name] : [];

function typeOfTest({ subject, operator, operand, jsonPath }: Test, scope: Scope): Omit<ParamType, 'name'> {
  const shape = OPERATORS[operator].operand;
  if (shape === 'flag') return { kind: 'boolean' };
  const list = operand.kind === 'param' && (shape === 'list' || shape === 'pair');
  const type = jsonPath ? undefined : ifKnown(() => shownType(scope.resolve(subject, true).type));
  if (operator === 'inSet') return { kind: 'text', values: type?.values };
  if (!type || shape === 'text') return { kind: 'text', list };
  return { kind: type.flag ? 'boolean' : type.kind, values: type.kind === 'enum' ? type.values : undefined, list };
}

function typesIn([condition, scope]: [Condition, Scope], depth = 0): ParamType[] {
  if (condition.kind === 'test')
    return namesIn(condition.operand).map((name) => ({ name, ...typeOfTest(condition, scope) }));
  if (condition.kind === 'relation')
    return (condition.count ?? []).flatMap(({ operand }) =>
      namesIn(operand).map((name) => ({ name, kind: 'integer' as const })),
    );
  // A scope that uses itself is refused when it is compiled.
  if (condition.kind !== 'scope' || depth > 4) return [];
  const stored = parseFilter(parseJson(entryOf(scope.subject.model.scopes, condition.name)?.conditions ?? '{}'), []);
  const inner = conditionsUnder(stored.condition, scope).flatMap((found) => typesIn(found, depth + 1));
  return condition.params.flatMap(([key, operand]) => {
    const type = inner.find(({ name }) => name === key);
    return type ? namesIn(operand).map((name) => ({ ...type, name, list: type.list && operand.kind === 'param' })) : [];
  });
}

/** The parameters of a document, in the order that they first appear. */
export function describeParams(context: Context, model: Model, document: unknown): ParamType[] {
  const scope = ifKnown(() => compileQuery(context, model, document))?.scope ?? new Scope(context, sourceOf(model));
  const types = conditionsOf(parseConditions(document), scope).flatMap((found) => typesIn(found));
  return paramsOf(document).map(({ name }) => types.find((type) => type.name === name) ?? { name, kind: 'text' });
}

/** A mistyped name would otherwise leave its condition out, and give too many rows. */
export function checkParamNames(conditions: string, given: string[]): void {
  const known = paramsOf(readConditions(conditions)).map(({ name }) => name);
  const unknown = given.find((name) => !known.includes(name));
  if (unknown === undefined) return;
  const advice = suggest(unknown, known) || (known.length > 0 ? ` It takes ${known.join(', ')}.` : ' It takes none.');
  throw new RowsmithError('INVALID_QUERY', `The query has no parameter "${unknown}".${advice}`);
}
