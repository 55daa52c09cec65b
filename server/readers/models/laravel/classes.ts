import { messageOf } from '../../../../db/base/errors/errors';
import { noteAt, type Note, type Place } from '../../../../db/model/catalog/application';
import type { Declared, Names, ParsePhp, PhpFile } from './php-file';
import type { Sources } from './sources';
import type { Assignment, Method } from './syntax';

/** Something that a class has, with the file that it is written in. */
export interface Member<T> {
  node: T;
  names: Names;
  /** The class that `self` is there. In a trait, that is the class which uses it. */
  self: PhpClass;
}

/** A class with all that it has from its parents and traits. */
export interface PhpClass {
  name: string;
  declared: Declared;
  parent: PhpClass | undefined;
  /** The first ancestor that is not read: one of the framework's, or one that was not found. */
  root: string | undefined;
  /** Every trait by its full name, with the place where it is used. */
  traits: Map<string, Place>;
  constants: Map<string, Member<Assignment>>;
  properties: Map<string, Member<Assignment>>;
  methods: Map<string, Member<Method>>;
  /** The traits that could not be found. */
  gaps: Note[];
}

/** What these do to a model is known, so their source is not needed. */
const KNOWN = /^(?:(?:Illuminate|Eloquence|Znck\\Eloquent)\\|Eloquent$)/;

/** Finds and parses classes as they are asked for. */
export class Classes {
  readonly #files = new Map<string, PhpFile | undefined>();
  readonly #declared = new Map<string, Declared>();
  readonly #resolved = new Map<string, PhpClass | undefined>();

  constructor(
    private readonly sources: Sources,
    private readonly parse: ParsePhp,
  ) {}

  file(file: string): PhpFile | undefined {
    if (this.#files.has(file)) return this.#files.get(file);
    const text = this.sources.text(file);
    let parsed: PhpFile | undefined;
    try {
      parsed = text === undefined ? undefined : this.parse(file, text);
    } catch (error) {
      const { lineNumber: line } = error as { lineNumber?: number };
      const reason = messageOf(error).replace(/^Parse Error ?: | on line \d+$/g, '');
      this.sources.notes.push({ file, line, message: `The file is left out, since it cannot be parsed: ${reason}.` });
    }
    this.#files.set(file, parsed);
    for (const declared of parsed?.declared ?? []) {
      const key = declared.name.toLowerCase();
      if (!this.#declared.has(key)) this.#declared.set(key, declared);
    }
    return parsed;
  }

  find(name: string): PhpClass | undefined {
    const key = name.toLowerCase();
    if (this.#resolved.has(key) || KNOWN.test(name)) return this.#resolved.get(key);
    // A class that inherits from itself meets this, and goes no further.
    this.#resolved.set(key, undefined);
    if (!this.#declared.has(key)) {
      for (const file of this.sources.filesFor(name)) if (this.file(file) && this.#declared.has(key)) break;
    }
    const declared = this.#declared.get(key);
    this.#resolved.set(key, declared && this.#resolve(declared));
    return this.#resolved.get(key);
  }

  /** As in PHP: a class's own members win over its traits', and those over its parent's. */
  #resolve(declared: Declared): PhpClass {
    const parent = declared.parent === undefined ? undefined : this.find(declared.parent);
    const self: PhpClass = {
      name: declared.name,
      declared,
      parent,
      root: parent ? parent.root : declared.parent,
      traits: new Map(parent?.traits),
      constants: new Map(parent?.constants),
      properties: new Map(parent?.properties),
      methods: new Map(parent?.methods),
      gaps: [...(parent?.gaps ?? [])],
    };
    const { names } = declared;
    for (const { traits, adaptations } of declared.uses) {
      for (const node of traits) this.#use(self, names.resolve(node.name), names.placeOf(node));
      for (const { trait, method, as } of adaptations ?? []) {
        const name = typeof method === 'string' ? method : method.name;
        const from = (trait ? [trait] : traits).map((one) => this.find(names.resolve(one.name)));
        const member = from.map((one) => one?.methods.get(name.toLowerCase())).find(Boolean);
        if (!member) continue;
        const node = as ? { ...member.node, name: { ...member.node.name, name: as.name } } : member.node;
        self.methods.set(node.name.name.toLowerCase(), { ...member, node, self });
      }
    }
    for (const [name, node] of declared.constants) self.constants.set(name, { node, names, self });
    for (const [name, node] of declared.properties) self.properties.set(name, { node, names, self });
    for (const [name, node] of declared.methods) if (node.body) self.methods.set(name, { node, names, self });
    return self;
  }

  #use(self: PhpClass, name: string, place: Place): void {
    self.traits.set(name, place);
    const trait = this.find(name);
    if (!trait) {
      if (!KNOWN.test(name)) self.gaps.push(noteAt(place, `The trait ${name} was not found, and is not read.`));
      return;
    }
    self.gaps.push(...trait.gaps);
    for (const [inner, at] of trait.traits) self.traits.set(inner, at);
    for (const [key, member] of trait.constants) self.constants.set(key, { ...member, self });
    for (const [key, member] of trait.properties) self.properties.set(key, { ...member, self });
    for (const [key, member] of trait.methods) self.methods.set(key, { ...member, self });
  }
}
