import type { Variables } from '../../dotenv/values';
import type { Classes, Member, PhpClass } from './classes';
import type { Names } from './php-file';
import { calledName, descendants, type Call, type Method, type Node } from './syntax';
import {
  Chain,
  Instance,
  isArray,
  merge,
  UNKNOWN,
  type Arguments,
  type PhpArray,
  type PhpValue,
  type RelationCall,
} from './values';

/** What the names in an expression refer to: the imports, the class, the method and its variables. */
export interface Scope {
  names: Names;
  self?: PhpClass;
  /** The class of `$this` and `static`. */
  current?: PhpClass;
  method?: string;
  locals?: Map<string, PhpValue>;
}

/** Answers for a method that the class has from the framework. */
export type FrameworkMethod = (of: PhpClass, step: RelationCall) => PhpValue;

const MAX_DEPTH = 12;
const isText = (value: PhpValue) => typeof value === 'string' || typeof value === 'number';

/** Works out the expressions that are the same on every run: literals, constants, and methods that return such. */
export class Evaluator {
  /** The members that are being worked out. One that needs itself cannot be. */
  readonly #open = new Set<object>();

  constructor(
    readonly classes: Classes,
    private readonly variables: Variables,
    private readonly inherited: FrameworkMethod,
  ) {}

  /** The value that a property or a constant starts with. */
  initial({ node, names, self }: Member<{ value: Node | null }>, current: PhpClass): PhpValue {
    return this.#within(node, () => (node.value ? this.value(node.value, { names, self, current }) : null));
  }

  invoke({ node, names, self }: Member<Method>, current: PhpClass, args: Arguments = new Map()): PhpValue {
    const locals = new Map<string, PhpValue>();
    const scope = { names, self, current, method: node.name.name, locals };
    return this.#within(node, () => {
      node.arguments.forEach(({ name: { name }, value }, index) => {
        const given = args.has(name) ? args.get(name) : args.get(index);
        locals.set(name, given !== undefined ? given : value ? this.value(value, scope) : UNKNOWN);
      });
      for (const statement of node.body?.children ?? []) {
        if (statement.kind === 'return') return statement.expr ? this.value(statement.expr, scope) : null;
        if (!this.#perform(statement, scope)) return UNKNOWN;
      }
      return null;
    });
  }

  arguments(nodes: Node[], scope: Scope): Arguments {
    return new Map(
      nodes.map((node, index): [string | number, PhpValue] =>
        node.kind === 'namedargument' ? [node.name, this.value(node.value, scope)] : [index, this.value(node, scope)],
      ),
    );
  }

  value(node: Node, scope: Scope): PhpValue {
    switch (node.kind) {
      case 'string':
      case 'nowdoc':
      case 'boolean':
        return node.value;
      case 'number':
        // As text where a double would change it. Octal is not worth reading.
        return String(Number(node.value)) === node.value ? Number(node.value) : decimalText(node.value);
      case 'nullkeyword':
        return null;
      case 'magic':
        return { __CLASS__: scope.self?.name, __FUNCTION__: scope.method }[node.value] ?? UNKNOWN;
      case 'encapsed':
        return joined(node.value.map(({ expression }) => this.value(expression, scope)));
      case 'unary': {
        const value = this.value(node.what, scope);
        return node.type === '-' && typeof value === 'number' ? -value : UNKNOWN;
      }
      case 'bin': {
        const [left, right] = [this.value(node.left, scope), this.value(node.right, scope)];
        if (node.type === '+' && isArray(left) && isArray(right)) return new Map([...left, ...right, ...left]);
        return node.type === '.' ? joined([left, right]) : node.type === '??' ? (left ?? right) : UNKNOWN;
      }
      case 'array':
        return this.#array(node, scope);
      case 'variable': {
        if (node.name === 'this') return scope.current ? new Instance(scope.current) : UNKNOWN;
        const local = typeof node.name === 'string' ? scope.locals?.get(node.name) : undefined;
        return local === undefined ? UNKNOWN : local;
      }
      case 'new': {
        const of = this.#classAt(node.what, scope);
        return of ? new Instance(of) : UNKNOWN;
      }
      case 'staticlookup':
        return this.#constant(node.what, node.offset, scope);
      case 'propertylookup':
        return this.#property(this.value(node.what, scope), node.offset);
      case 'call':
        return this.#call(node, scope);
      default:
        return UNKNOWN;
    }
  }

  #within(member: object, work: () => PhpValue): PhpValue {
    if (this.#open.has(member) || this.#open.size >= MAX_DEPTH) return UNKNOWN;
    this.#open.add(member);
    try {
      return work();
    } finally {
      this.#open.delete(member);
    }
  }

  /** Carries out a statement. False where it may have left the method. */
  #perform(statement: Node, scope: Scope & Required<Pick<Scope, 'locals'>>): boolean {
    const expression = statement.kind === 'expressionstatement' ? statement.expression : undefined;
    if (expression?.kind === 'assign' && expression.operator === '=' && expression.left.kind === 'variable') {
      const { name } = expression.left;
      if (typeof name === 'string') scope.locals.set(name, this.value(expression.right, scope));
      return typeof name === 'string';
    }
    if (expression && this.value(expression, scope) instanceof Chain) return true;
    for (const node of descendants(statement)) {
      if (node.kind === 'return') return false;
      if (node.kind !== 'variable' || typeof node.name !== 'string' || !scope.locals.has(node.name)) continue;
      const local = scope.locals.get(node.name);
      if (!(local instanceof Chain)) scope.locals.set(node.name, UNKNOWN);
      else if (local.steps.at(-1)?.name !== '')
        local.steps.push({ name: '', args: new Map(), code: scope.names.codeOf(statement) });
    }
    return true;
  }

  #array({ items }: Node & { kind: 'array' }, scope: Scope): PhpValue {
    const array: PhpArray = new Map();
    for (const item of items) {
      const value = item.value ? this.value(item.value, scope) : UNKNOWN;
      const key = item.key ? this.value(item.key, scope) : undefined;
      if (item.unpack && isArray(value)) merge(array, value);
      else if (item.unpack || (key !== undefined && !isText(key))) return UNKNOWN;
      else if (key === undefined) merge(array, [[0, value]]);
      else array.set(key, value);
    }
    return array;
  }

  #classAt(node: Node, { names, self, current }: Scope): PhpClass | undefined {
    if (node.kind === 'name') {
      if (/^(?:self|static)$/i.test(node.name)) return /^self$/i.test(node.name) ? self : current;
      return this.classes.find(names.resolve(node.name));
    }
    return { selfreference: self, staticreference: current, parentreference: self?.parent }[node.kind as string];
  }

  #constant(what: Node, offset: Node, scope: Scope): PhpValue {
    if (offset.kind !== 'identifier') return UNKNOWN;
    if (offset.name === 'class' && what.kind === 'name') return scope.names.resolve(what.name);
    const of = this.#classAt(what, scope);
    if (offset.name === 'class') return of?.name ?? UNKNOWN;
    const constant = of?.constants.get(offset.name);
    if (!of || !constant) return UNKNOWN;
    const value = this.initial(constant, of);
    return 'kind' in constant.node && constant.node.kind === 'enumcase' ? new Instance(of, value) : value;
  }

  #property(owner: PhpValue, offset: Node): PhpValue {
    if (!(owner instanceof Instance) || offset.kind !== 'identifier') return UNKNOWN;
    if (offset.name === 'value' && owner.value !== undefined) return owner.value;
    const property = owner.of.properties.get(offset.name);
    return property ? this.initial(property, owner.of) : UNKNOWN;
  }

  #call(node: Call, scope: Scope): PhpValue {
    const { what } = node;
    const name = calledName(node);
    if (name === undefined) return UNKNOWN;
    if (!('offset' in what)) return this.#function(name, [...this.arguments(node.arguments, scope).values()], scope);
    const isStatic = what.kind === 'staticlookup';
    const owner = isStatic ? undefined : this.value(what.what, scope);
    if (owner === UNKNOWN) return UNKNOWN;
    const step = { name, args: this.arguments(node.arguments, scope), code: scope.names.codeOf(what.offset, node) };
    if (owner instanceof Chain) {
      owner.steps.push(step);
      return owner;
    }
    const of = owner instanceof Instance ? owner.of : isStatic ? this.#classAt(what.what, scope) : undefined;
    // `parent::` and `self::` stay with the object that they are called on.
    const current = isStatic && what.what.kind !== 'name' ? scope.current : of;
    const method = of?.methods.get(name.toLowerCase());
    if (!current) return UNKNOWN;
    if (method) return this.invoke(method, current, step.args);
    return this.inherited(current, { ...step, caller: scope.method ?? '' });
  }

  #function(name: string, args: PhpValue[], { current }: Scope): PhpValue {
    const [first, second = null] = args;
    if (name === 'array_merge' && args.every(isArray)) return args.reduce(merge, new Map());
    if (name === 'env' && typeof first === 'string') return this.variables[first] ?? second;
    if (name === 'get_class' && first instanceof Instance) return first.of.name;
    return name === 'get_called_class' && current ? current.name : UNKNOWN;
  }
}

function joined(parts: PhpValue[]): PhpValue {
  return parts.every(isText) ? parts.join('') : UNKNOWN;
}

function decimalText(literal: string): PhpValue {
  const digits = literal.replaceAll('_', '');
  return /^(?:0|[1-9]\d*)(?:\.\d+)?$/.test(digits) ? digits : UNKNOWN;
}
