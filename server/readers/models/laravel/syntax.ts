/**
 * The nodes of php-parser's tree that are looked at. Its own types describe classes with no `kind` to tell them apart
 * by, and differ from the tree in places.
 */
interface Located {
  loc: { start: { line: number; offset: number }; end: { offset: number } };
}

export interface Identifier extends Located {
  kind: 'identifier';
  name: string;
}

interface Name extends Located {
  kind: 'name';
  name: string;
}

export interface Call extends Located {
  kind: 'call';
  what: Node;
  arguments: Node[];
}

export interface AttributeGroup {
  attrs: (Located & { name: string; args: Node[] })[];
}

export interface Method extends Located {
  kind: 'method';
  name: Identifier;
  arguments: { name: Identifier; value: Node | null }[];
  type: Node | null;
  body: { children: Node[] } | null;
  visibility: string;
  isStatic: boolean;
  attrGroups: AttributeGroup[];
}

export interface Assignment extends Located {
  name: Identifier;
  value: Node | null;
}

interface Adaptation {
  kind: 'traitalias' | 'traitprecedence';
  trait: Name | null;
  method: Identifier | string;
  as?: Identifier | null;
}

export interface ClassNode extends Located {
  kind: 'class' | 'trait' | 'enum' | 'interface';
  name: Identifier | null;
  extends?: Name | Name[] | null;
  isAbstract?: boolean;
  body: Node[];
  attrGroups?: AttributeGroup[];
}

export type Node =
  | Identifier
  | Name
  | Call
  | Method
  | ClassNode
  | (Located &
      (
        | { kind: 'program' | 'declare'; children: Node[] }
        | { kind: 'namespace'; name: string | string[]; children: Node[] }
        | { kind: 'usegroup'; name: string | null; type: string | null; items: UseItem[] }
        | { kind: 'traituse'; traits: Name[]; adaptations: Adaptation[] | null }
        | { kind: 'classconstant'; constants: Assignment[] }
        | { kind: 'propertystatement'; properties: Assignment[] }
        | ({ kind: 'enumcase' } & Assignment)
        | { kind: 'string' | 'number' | 'nowdoc'; value: string }
        | { kind: 'boolean'; value: boolean }
        | { kind: 'nullkeyword' | 'selfreference' | 'staticreference' | 'parentreference' | 'noop' }
        | { kind: 'magic'; value: string }
        | { kind: 'encapsed'; value: { expression: Node }[] }
        | { kind: 'array'; items: Entry[] }
        | { kind: 'bin'; type: string; left: Node; right: Node }
        | { kind: 'unary'; type: string; what: Node }
        | { kind: 'variable'; name: string | Node }
        | { kind: 'staticlookup' | 'propertylookup' | 'nullsafepropertylookup'; what: Node; offset: Node }
        | { kind: 'new'; what: Node }
        | { kind: 'namedargument'; name: string; value: Node }
        | { kind: 'return'; expr: Node | null }
        | { kind: 'expressionstatement'; expression: Node }
        | { kind: 'assign'; left: Node; right: Node; operator: string }
      ));

interface UseItem {
  name: string;
  type: string | null;
  alias: Identifier | null;
}

interface Entry {
  key?: Node | null;
  value?: Node;
  unpack?: boolean;
}

/** The node and all that is inside it, of whatever kind. */
export function descendants(node: unknown, found: Node[] = []): Node[] {
  if (typeof node !== 'object' || node === null) return found;
  if ('kind' in node) found.push(node as Node);
  for (const key in node) if (key !== 'loc') descendants(node[key as keyof typeof node], found);
  return found;
}

/** The method or function that is called, where it is named outright. */
export function calledName({ what }: Call): string | undefined {
  if (what.kind === 'name') return what.name.replace(/^\\/, '');
  return 'offset' in what && what.offset.kind === 'identifier' ? what.offset.name : undefined;
}
