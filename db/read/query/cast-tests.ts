import { OPERATORS, type OperatorName } from '../../base/syntax/operators';
import { at, fail } from '../../base/syntax/parse-error';
import { shownType } from '../../base/values/casts';
import { spellingsOf, toStored, truthOf } from '../../model/casts/write';
import { isNull } from './comparisons';
import { itemsOf, single, type Filled, type FilledList } from './operands';
import { and, FALSE, or, TRUE, type Predicate } from './predicate';
import type { Scope, Term } from './scope';

type Apply = (term: Term, operator: OperatorName, operand: Filled | FilledList, scope: Scope) => Predicate;

/** Whether a timestamp is shown as true or false. */
export const showsTruth = ({ type: { cast } }: Term) => cast?.name === 'stamp' && !cast.asStored;

/** An operand as the column may hold it, in each of its spellings. */
function storedForms(operand: Filled, { type }: Term): Filled[] {
  if (operand.kind !== 'literal') return [operand];
  const stored = at(operand.path, () => toStored(operand.value, type));
  return spellingsOf(stored, type).map((value) => ({ ...operand, value }));
}

/**
 * A test on a column with a cast, as the same test on its stored values, so that an index still serves it. Null where
 * the cast makes no difference. `apply` compiles a test on a column without one.
 */
export function applyCast(
  term: Term,
  operator: OperatorName,
  operand: Filled | FilledList,
  scope: Scope,
  apply: Apply,
): Predicate | null {
  const { cast, kind } = term.type;
  if (!cast || scope.context.stored || operator === 'null' || operand.kind === 'column') return null;
  const { path } = operand;
  const isNumber = cast.name === 'money' || cast.name === 'decimal';
  const refuse = () => fail(path, `"${operator}" does not apply to a column of ${shownType(term.type).type}.`);
  if (OPERATORS[operator].operand === 'text') return isNumber || cast.name === 'boolean' ? refuse() : null;
  if (cast.name === 'json' || cast.name === 'html') return null;
  const plain = { ...term, type: { ...term.type, cast: undefined } };

  if (['=', '!=', 'in', 'notIn'].includes(operator)) {
    const negated = operator === '!=' || operator === 'notIn';
    const isList = operator === 'in' || operator === 'notIn' || (operator === '=' && operand.kind === 'list');
    const given = isList ? itemsOf(operand) : [single(operand)];
    const truths = given.map((item) =>
      cast.name === 'stamp' && item.kind === 'literal' ? truthOf(item.value) : undefined,
    );
    const items = given
      .filter((_item, index) => truths[index] === undefined)
      .flatMap((item) => storedForms(item, term));
    const [only, second] = items;
    const tests = [...new Set(truths)].flatMap((truth) => (truth === undefined ? [] : isNull(term, truth === negated)));
    if (only && !second) tests.push(apply(plain, negated ? '!=' : '=', only, scope));
    else if (only) tests.push(apply(plain, negated ? 'notIn' : 'in', { kind: 'list', items, path }, scope));
    return negated ? and(TRUE, ...tests) : or(FALSE, ...tests);
  }

  if (isNumber && kind === 'text') fail(path, 'These numbers are stored as text, which has another order than theirs.');
  // Of 09:30 and 09:30:00, the bound is the one that leaves both on the same side.
  const bound = (item: Filled, upper: boolean) => storedForms(item, term).at(upper ? -1 : 0) ?? item;
  if (operator !== 'between')
    return apply(plain, operator, bound(single(operand), ['<=', '>'].includes(operator)), scope);
  const items = itemsOf(operand).map((item, index) => bound(item, index > 0));
  return apply(plain, operator, { kind: 'list', items, path }, scope);
}
