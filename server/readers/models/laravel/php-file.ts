import type { Place } from '../../../../db/model/catalog/application';
import type { Assignment, ClassNode, Method, Node } from './syntax';

const CODE_LENGTH = 160;

/** A namespace of a file, with its imports. */
export class Names {
  readonly #imports = new Map<string, string>();

  constructor(
    readonly file: string,
    private readonly text: string,
    private readonly namespace = '',
  ) {}

  import(name: string, alias = name.slice(name.lastIndexOf('\\') + 1)): void {
    this.#imports.set(alias.toLowerCase(), name.replace(/^\\/, ''));
  }

  declared(name: string): string {
    return this.namespace ? `${this.namespace}\\${name}` : name;
  }

  /** The full name of the class that `name` stands for here. */
  resolve(name: string): string {
    if (name.startsWith('\\')) return name.slice(1);
    const [first = '', ...rest] = name.split('\\');
    const imported = this.#imports.get(first.toLowerCase());
    return imported === undefined ? this.declared(name) : [imported, ...rest].join('\\');
  }

  placeOf({ loc }: Pick<Node, 'loc'>): Place {
    return { file: this.file, line: loc.start.line };
  }

  sourceOf({ loc }: Pick<Node, 'loc'>): string {
    return this.text.slice(loc.start.offset, loc.end.offset);
  }

  /** The source from one node to the end of another, on one line, to be shown. */
  codeOf(from: Pick<Node, 'loc'>, to = from): string {
    const code = this.sourceOf({ loc: { start: from.loc.start, end: to.loc.end } })
      .replace(/\s+/g, ' ')
      .replace(/;$/, '');
    return code.length > CODE_LENGTH ? `${code.slice(0, CODE_LENGTH)}…` : code;
  }
}

/** A class, trait, enum or interface as it is written, without what it inherits. */
export interface Declared {
  name: string;
  node: ClassNode;
  names: Names;
  parent: string | undefined;
  uses: (Node & { kind: 'traituse' })[];
  constants: Map<string, Assignment>;
  properties: Map<string, Assignment>;
  /** By their names in lower case, as PHP finds them. */
  methods: Map<string, Method>;
}

export interface PhpFile {
  declared: Declared[];
  /** All that is at the top level, classes included. */
  statements: { node: Node; names: Names }[];
}

function declare(node: ClassNode, name: string, names: Names): Declared {
  const byName = (all: Assignment[]) => new Map(all.map((one) => [one.name.name, one]));
  const { body, extends: parent } = node;
  return {
    name: names.declared(name),
    node,
    names,
    parent: parent && !Array.isArray(parent) ? names.resolve(parent.name) : undefined,
    uses: body.filter((part) => part.kind === 'traituse'),
    constants: byName(
      body.flatMap((part) => (part.kind === 'classconstant' ? part.constants : part.kind === 'enumcase' ? part : [])),
    ),
    properties: byName(body.flatMap((part) => (part.kind === 'propertystatement' ? part.properties : []))),
    methods: new Map(body.flatMap((part) => (part.kind === 'method' ? [[part.name.name.toLowerCase(), part]] : []))),
  };
}

export type ParsePhp = (file: string, text: string) => PhpFile;

/** The function that it gives throws at a syntax error, with the `lineNumber`. */
export async function loadParser(): Promise<ParsePhp> {
  const { Engine } = (await import('php-parser')).default;
  return (file, text) => {
    const parsed: PhpFile = { declared: [], statements: [] };
    function collect(nodes: Node[], names: Names): void {
      for (const node of nodes) {
        if (node.kind === 'namespace') collect(node.children, new Names(file, text, [node.name].flat().join('')));
        else if (node.kind === 'usegroup') {
          for (const { name, alias, type } of node.items)
            if (!node.type && !type) names.import(node.name ? `${node.name}\\${name}` : name, alias?.name);
        } else {
          parsed.statements.push({ node, names });
          if (['class', 'trait', 'enum', 'interface'].includes(node.kind)) {
            const declaration = node as ClassNode;
            parsed.declared.push(declare(declaration, declaration.name?.name ?? '', names));
          }
        }
      }
    }
    const engine = new Engine({ parser: { version: '8.5' }, ast: { withPositions: true } });
    collect(engine.parseCode(text, file).children as unknown as Node[], new Names(file, text));
    return parsed;
  };
}
