import { suggest } from '../../base/values/suggest';
import type { Extensions, TemplateFunction } from '../types/extensions';
import { entryOf, findColumn, requireColumn } from '../types/lookup';
import type { Model } from '../types/types';
import { OPERATORS } from './arithmetic';
import { BUILT_IN } from './functions';

/** The library's syntax tree, as far as a template may use it. */
export type Node =
  | { type: 'StringLiteral' | 'IntegerLiteral' | 'Comment'; value: string | number }
  | { type: 'Identifier'; value: string }
  | { type: 'Program'; body: Node[] }
  | { type: 'If'; test: Node; body: Node[]; alternate: Node[] }
  | { type: 'Ternary'; condition: Node; trueExpr: Node; falseExpr: Node }
  | { type: 'SelectExpression'; lhs: Node; test: Node }
  | { type: 'UnaryExpression'; operator: { value: string }; argument: Node }
  | { type: 'BinaryExpression'; operator: { value: string }; left: Node; right: Node }
  | { type: 'MemberExpression'; object: Node; property: Node; computed: boolean }
  | { type: 'CallExpression'; callee: Node; args: Node[] }
  | { type: 'FilterExpression' };

/** What a template may reach, and what it turns out to. */
export interface Reach {
  model: Model;
  extensions: Extensions;
  /** The variable `#0` stands for the first. */
  columns: string[];
  functions: Map<string, TemplateFunction>;
}

const CONSTANTS = ['true', 'false', 'none'];
const NOTHING: Node = { type: 'StringLiteral', value: '' };
const ZERO: Node = { type: 'IntegerLiteral', value: 0 };

function refuse(message: string): never {
  throw new Error(message);
}

function namespaced(callee: Node, { extensions }: Reach): [string, TemplateFunction] {
  const { object, property } = callee.type === 'MemberExpression' && !callee.computed ? callee : {};
  if (object?.type !== 'Identifier' || property?.type !== 'Identifier')
    refuse('A function is called with its namespace, as in money.format(total, "EUR").');
  const known = [BUILT_IN, extensions.templateFunctions].flatMap((namespaces) =>
    Object.entries(namespaces).flatMap(([namespace, functions]) =>
      Object.entries(functions).map(([name, call]) => [`${namespace}.${name}`, call.bind(functions)] as const),
    ),
  );
  const [name, all] = [`${object.value}.${property.value}`, new Map<string, TemplateFunction>(known)];
  return [name, all.get(name) ?? refuse(`There is no function ${name}.${suggest(name, all.keys())}`)];
}

function variable(name: string, { model, columns }: Reach): Node {
  if (CONSTANTS.includes(name.toLowerCase()) && !findColumn(model, name))
    return { type: 'Identifier', value: name.toLowerCase() };
  if (entryOf(model.computed, name)) refuse(`"${name}" is computed, and a template reads only real columns.`);
  const column = requireColumn(model, name).name;
  if (!columns.includes(column)) columns.push(column);
  return { type: 'Identifier', value: `#${columns.indexOf(column)}` };
}

/**
 * Refuses all but values, conditions and calls, and ties each name to a column or a function. A namespace and a column
 * may thus have one name, and nothing is looked up when the template runs. The program is changed in place.
 */
export function confine(node: Node, reach: Reach): Node {
  const one = (inner: Node) => confine(inner, reach);
  const calling = ([name, call]: [string, TemplateFunction], args: Node[]): Node => {
    reach.functions.set(name, call);
    return { type: 'CallExpression', callee: { type: 'Identifier', value: name }, args: args.map(one) };
  };
  const operating = (operator: string, args: Node[]) =>
    calling([operator, OPERATORS.get(operator) ?? refuse(`A template cannot use "${operator}".`)], args);

  switch (node.type) {
    case 'StringLiteral':
    case 'IntegerLiteral':
    case 'Comment':
      return node;
    case 'Identifier':
      return variable(node.value, reach);
    case 'Program':
      return Object.assign(node, { body: node.body.map(one) });
    case 'If':
      return { ...node, test: one(node.test), body: node.body.map(one), alternate: node.alternate.map(one) };
    case 'Ternary':
      return { ...node, trueExpr: one(node.trueExpr), condition: one(node.condition), falseExpr: one(node.falseExpr) };
    case 'SelectExpression':
      return one({ type: 'Ternary', condition: node.test, trueExpr: node.lhs, falseExpr: NOTHING });
    case 'UnaryExpression':
      if (node.operator.value === 'not') return { ...node, argument: one(node.argument) };
      return operating(node.operator.value, [ZERO, node.argument]);
    case 'BinaryExpression':
      if (!['and', 'or'].includes(node.operator.value)) return operating(node.operator.value, [node.left, node.right]);
      return { ...node, left: one(node.left), right: one(node.right) };
    case 'CallExpression':
      return calling(namespaced(node.callee, reach), node.args);
    case 'MemberExpression':
      return refuse('A template reads the columns of its own row, and nothing inside or beyond them.');
    case 'FilterExpression':
      return refuse('A template has functions in place of filters, as in text.upper(name).');
    default:
      return refuse('A template can hold only values, calls and "if".');
  }
}
