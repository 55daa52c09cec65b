import { shortName, type ColumnTest } from '../../../../db/model/catalog/application';
import type { PhpClass } from './classes';
import type { Eloquent } from './eloquent';
import { Chain, Instance, isArray, type PhpValue, type Step } from './values';

/** These change what is loaded with the rows, and not which rows. */
const HARMLESS =
  /^(?:with(?:Default|Pivot|Timestamps|Count|Only|Casts)?|without|using|as|select|addSelect|distinct|chaperone|inverse|morphWith)$/;
const ORDERING = /^(?:orderBy\w*|latest|oldest|inRandomOrder|reorder)$/;
const OPERATORS = ['=', '!=', '<>', '<', '<=', '>', '>='];

function scalar(value: PhpValue | undefined): string | number | boolean | undefined {
  if (value instanceof Instance) return scalar(value.value ?? undefined);
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean' ? value : undefined;
}

function comparison(args: PhpValue[]): ColumnTest['test'] | undefined {
  const [op, given] = args.length === 1 ? ['=', args[0]] : args;
  if (args.length > 2 || typeof op !== 'string' || !OPERATORS.includes(op)) return undefined;
  if (given === null) return { null: op === '=' };
  const value = scalar(given);
  return value === undefined ? undefined : { op, value };
}

function testOf(form: string, args: PhpValue[]): ColumnTest['test'] | undefined {
  if (form === '') return comparison(args);
  if (form === 'Null' || form === 'NotNull') return args.length === 0 ? { null: form === 'Null' } : undefined;
  const [list, extra] = args;
  const items = isArray(list) && extra === undefined ? [...list.values()].map(scalar) : [undefined];
  if (items.includes(undefined) || (form === 'Between' && items.length !== 2)) return undefined;
  return { [form === 'In' ? 'in' : form === 'NotIn' ? 'notIn' : 'between']: items };
}

/** Null for a call that cannot be read. */
function testsOf({ name, args }: Step): (ColumnTest | null)[] {
  const spelled = name === 'withPivotValue' ? 'wherePivot' : name;
  const [isWhere, pivot, form = ''] = /^where(Pivot)?(Null|NotNull|In|NotIn|Between)?$/.exec(spelled) ?? [];
  if (!isWhere || [...args.keys()].some((key) => typeof key === 'string')) return [null];
  const [first, ...rest] = [...args.values()];
  const isMap = isArray(first) && form === '' && rest.length === 0;
  const pairs = isMap ? [...first].map(([key, value]) => [key, [value]] as const) : [[first, rest] as const];
  return pairs.map(([target, values]) => {
    const [, table, column] = /^(?:(\w+)\.)?(\w+)$/.exec(typeof target === 'string' ? target : '') ?? [];
    const test = testOf(form, [...values]);
    return column && test ? { column, table, onPivot: Boolean(pivot), test } : null;
  });
}

/** The calls that a scope of the related model stands for. */
function expand(eloquent: Eloquent, step: Step, target: PhpClass | undefined, depth = 0): Step[] {
  const name = step.name.toLowerCase();
  const marked = target?.methods.get(name);
  const isMarked = marked && eloquent.attributes(marked, 'Scope').length > 0;
  const scope = target?.methods.get(`scope${name}`) ?? (isMarked ? marked : undefined);
  if (!target || !scope || depth > 5) return [step];
  const query = new Chain();
  const args = [...step.args].map(([key, value]) => [typeof key === 'number' ? key + 1 : key, value] as const);
  const result = eloquent.evaluator.invoke(scope, target, new Map([[0, query], ...args] as [number, PhpValue][]));
  const isRead = result === query || (result === null && query.steps.length > 0);
  return isRead ? query.steps.flatMap((inner) => expand(eloquent, inner, target, depth + 1)) : [step];
}

function hasGlobalScope(eloquent: Eloquent, of: PhpClass): boolean {
  const adds = (one: PhpClass | undefined): boolean =>
    one !== undefined &&
    ([...one.methods].some(
      ([name, { node, names }]) => name.startsWith('boot') && names.sourceOf(node).includes('addGlobalScope'),
    ) ||
      adds(one.parent));
  return adds(of) || eloquent.classAttribute(of, 'ScopedBy') !== undefined;
}

/** What the calls on a relation do to its rows. `many` tells whether an order would only sort them, or pick one. */
export function readConstraints(eloquent: Eloquent, steps: Step[], target: PhpClass | undefined, many: boolean) {
  const has = (name: string) => steps.some((step) => step.name === name && (step.args.get(0) ?? null) === null);
  const unscoped = has('withoutGlobalScopes');
  const isTrashCall = ({ name }: Step) => /^(?:withTrashed(?:Parents)?|withoutGlobalScopes)$/.test(name) && has(name);
  const narrows = (step: Step) =>
    !HARMLESS.test(step.name) && !isTrashCall(step) && !(many && ORDERING.test(step.name));
  const narrowing = steps
    .filter(narrows)
    .map((step) => ({ code: step.code, tests: expand(eloquent, step, target).filter(narrows).flatMap(testsOf) }))
    .filter(({ tests }) => tests.length > 0);
  if (target && !unscoped && hasGlobalScope(eloquent, target))
    narrowing.push({ code: `a global scope of ${shortName(target.name)}`, tests: [null] });
  const tests = narrowing.flatMap((part) => part.tests);
  const code = narrowing.map((part) => part.code).join(', ');
  return {
    withTrashed: unscoped || has('withTrashed'),
    withTrashedParents: has('withTrashedParents'),
    // One `orWhere` changes the meaning of all the rest, so a constraint is read whole or not at all.
    constraint: code ? { code, tests: tests.every((test) => test !== null) ? tests : null } : undefined,
  };
}
