import type { Variables } from '../../dotenv/values';
import type { Classes, Member, PhpClass } from './classes';
import type { Names } from './php-file';
import { calledName, descendants, type Call, type Method, type Node } from './syntax';
import { Chain, Instance, isArray, merge, UNKNOWN, type Arguments, type PhpArray, type PhpValue } from './values';

/** Where an expression stands. */
export interface Frame {
  names: Names;
  self?: PhpClass;
  /** The class of `$this` and `static`. */
  current?: PhpClass;
  method?: string;
  locals?: Map<string, PhpValue>;
}

/** Answers for a method that the class has from the framework. */
export type Inherited = (of: PhpClass, step: NonNullable<Chain['maker']>) => PhpValue;

const MAX_DEPTH = 12;
const isText = (value: PhpValue) => typeof value === 'string' || typeof value === 'number';

/** Works out the expressions that are the same on every run: literals, constants, and methods that return such. */
export class Evaluator {
  /** The members that are being worked out. One that needs itself cannot be. */
  readonly #open = new Set<object>();

  constructor(
    readonly classes: Classes,
    private readonly variables: Variables,
    private readonly inherited: Inherited,
  ) {}

  /** The value that a property or a constant starts with. */
  initial({ node, names, self }: Member<{ value: Node | null }>, current: PhpClass): PhpValue {
    return this.#within(node, () => (node.value ? this.value(node.value, { names, self, current }) : null));
  }

  invoke({ node, names, self }: Member<Method>, current: PhpClass, args: Arguments = new Map()): PhpValue {
    const locals = new Map<string, PhpValue>();
    const frame = { names, self, current, method: node.name.name, locals };
    return this.#within(node, () => {
      node.arguments.forEach(({ name: { name }, value }, index) => {
        const given = args.has(name) ? args.get(name) : args.get(index);
        locals.set(name, given !== undefined ? given : value ? this.value(value, frame) : UNKNOWN);
      });
      for (const statement of node.body?.children ?? []) {
        if (statement.kind === 'return') return statement.expr ? this.value(statement.expr, frame) : null;
        if (!this.#perform(statement, frame)) return UNKNOWN;
      }
      return null;
    });
  }

  arguments(nodes: Node[], frame: Frame): Arguments {
    return new Map(
      nodes.map((node, index): [string | number, PhpValue] =>
        node.kind === 'namedargument' ? [node.name, this.value(node.value, frame)] : [index, this.value(node, frame)],
      ),
    );
  }

  value(node: Node, frame: Frame): PhpValue {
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
        return { __CLASS__: frame.self?.name, __FUNCTION__: frame.method }[node.value] ?? UNKNOWN;
      case 'encapsed':
        return joined(node.value.map(({ expression }) => this.value(expression, frame)));
      case 'unary': {
        const value = this.value(node.what, frame);
        return node.type === '-' && typeof value === 'number' ? -value : UNKNOWN;
      }
      case 'bin': {
        const [left, right] = [this.value(node.left, frame), this.value(node.right, frame)];
        if (node.type === '+' && isArray(left) && isArray(right)) return new Map([...left, ...right, ...left]);
        return node.type === '.' ? joined([left, right]) : node.type === '??' ? (left ?? right) : UNKNOWN;
      }
      case 'array':
        return this.#array(node, frame);
      case 'variable': {
        if (node.name === 'this') return frame.current ? new Instance(frame.current) : UNKNOWN;
        const local = typeof node.name === 'string' ? frame.locals?.get(node.name) : undefined;
        return local === undefined ? UNKNOWN : local;
      }
      case 'new': {
        const of = this.#classAt(node.what, frame);
        return of ? new Instance(of) : UNKNOWN;
      }
      case 'staticlookup':
        return this.#constant(node.what, node.offset, frame);
      case 'propertylookup':
        return this.#property(this.value(node.what, frame), node.offset);
      case 'call':
        return this.#call(node, frame);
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
  #perform(statement: Node, frame: Frame & Required<Pick<Frame, 'locals'>>): boolean {
    const expression = statement.kind === 'expressionstatement' ? statement.expression : undefined;
    if (expression?.kind === 'assign' && expression.operator === '=' && expression.left.kind === 'variable') {
      const { name } = expression.left;
      if (typeof name === 'string') frame.locals.set(name, this.value(expression.right, frame));
      return typeof name === 'string';
    }
    if (expression && this.value(expression, frame) instanceof Chain) return true;
    for (const node of descendants(statement)) {
      if (node.kind === 'return') return false;
      if (node.kind !== 'variable' || typeof node.name !== 'string' || !frame.locals.has(node.name)) continue;
      const local = frame.locals.get(node.name);
      if (!(local instanceof Chain)) frame.locals.set(node.name, UNKNOWN);
      else if (local.steps.at(-1)?.name !== '')
        local.steps.push({ name: '', args: new Map(), code: frame.names.codeOf(statement) });
    }
    return true;
  }

  #array({ items }: Node & { kind: 'array' }, frame: Frame): PhpValue {
    const array: PhpArray = new Map();
    for (const item of items) {
      const value = item.value ? this.value(item.value, frame) : UNKNOWN;
      const key = item.key ? this.value(item.key, frame) : undefined;
      if (item.unpack && isArray(value)) merge(array, value);
      else if (item.unpack || (key !== undefined && !isText(key))) return UNKNOWN;
      else if (key === undefined) merge(array, [[0, value]]);
      else array.set(key, value);
    }
    return array;
  }

  #classAt(node: Node, { names, self, current }: Frame): PhpClass | undefined {
    if (node.kind === 'name') {
      if (/^(?:self|static)$/i.test(node.name)) return /^self$/i.test(node.name) ? self : current;
      return this.classes.find(names.resolve(node.name));
    }
    return { selfreference: self, staticreference: current, parentreference: self?.parent }[node.kind as string];
  }

  #constant(what: Node, offset: Node, frame: Frame): PhpValue {
    if (offset.kind !== 'identifier') return UNKNOWN;
    if (offset.name === 'class' && what.kind === 'name') return frame.names.resolve(what.name);
    const of = this.#classAt(what, frame);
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

  #call(node: Call, frame: Frame): PhpValue {
    const { what } = node;
    const name = calledName(node);
    if (name === undefined) return UNKNOWN;
    if (!('offset' in what)) return this.#function(name, [...this.arguments(node.arguments, frame).values()], frame);
    const isStatic = what.kind === 'staticlookup';
    const owner = isStatic ? undefined : this.value(what.what, frame);
    if (owner === UNKNOWN) return UNKNOWN;
    const step = { name, args: this.arguments(node.arguments, frame), code: frame.names.codeOf(what.offset, node) };
    if (owner instanceof Chain) {
      owner.steps.push(step);
      return owner;
    }
    const of = owner instanceof Instance ? owner.of : isStatic ? this.#classAt(what.what, frame) : undefined;
    // `parent::` and `self::` stay with the object that they are called on.
    const current = isStatic && what.what.kind !== 'name' ? frame.current : of;
    const method = of?.methods.get(name.toLowerCase());
    if (!current) return UNKNOWN;
    if (method) return this.invoke(method, current, step.args);
    return this.inherited(current, { ...step, caller: frame.method ?? '' });
  }

  #function(name: string, args: PhpValue[], { current }: Frame): PhpValue {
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
