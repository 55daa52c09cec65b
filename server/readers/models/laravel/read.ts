import { basename } from 'node:path';
import { messageOf } from '../../../../db/base/errors/errors';
import {
  noteAt,
  shortName,
  type Application,
  type ModelClass,
  type Note,
} from '../../../../db/model/catalog/application';
import type { Stamps } from '../../../base/files/stamps';
import type { Variables } from '../../dotenv/values';
import { Classes, type PhpClass } from './classes';
import { Connections } from './connections';
import { Declarations } from './declarations';
import { Eloquent, isModel } from './eloquent';
import { readFacts, readStamps } from './facts';
import { readMorphMap, SETS_MORPH_MAP } from './morph-map';
import { loadParser } from './php-file';
import { readRelations } from './relations';
import { Sources } from './sources';

const IN_MODELS_FOLDER = /(?:^|\/)(?:Models?|Entities)\//;
const NAMES_A_BASE =
  /Eloquent\\(?:\{|Model\b|Relations\\(?:Morph)?Pivot\b)|Foundation\\Auth\\User\b|extends\s+\\?Eloquent\b/;
/** A morph map with more classes says little about any one `morphTo`, and each target costs a subquery. */
const MAX_MAPPED_TARGETS = 40;

/** The files that are worth parsing, by a look at their text. */
function modelFiles(sources: Sources): string[] {
  const subclasses = sources.own.flatMap((file) => {
    const text = sources.text(file) ?? '';
    const parent = /\bclass\s+\w+\s+extends\s+([\w\\]+)/i.exec(text)?.[1];
    return parent
      ? [{ file, parent: shortName(parent), isSure: IN_MODELS_FOLDER.test(file) || NAMES_A_BASE.test(text) }]
      : [];
  });
  const found = new Set(subclasses.filter(({ isSure }) => isSure).map(({ file }) => file));
  // The set grows as it is walked.
  for (const file of found) {
    const name = basename(file, '.php');
    for (const other of subclasses) if (other.parent === name) found.add(other.file);
  }
  return [...found];
}

const placeOfClass = ({ declared: { names, node } }: PhpClass) => names.placeOf(node.name ?? node);
const depthOf = ({ parent }: PhpClass): number =>
  parent ? depthOf(parent) + Number(!parent.declared.node.isAbstract) : 0;

/** A `morphTo` leads to the classes that declare its other side, and to those of the morph map. */
function findMorphTargets(classes: ModelClass[], mapped: string[]): void {
  const all = classes.flatMap(({ name, relations }) => relations.map(({ value }) => ({ owner: name, ...value })));
  for (const source of classes) {
    source.relations = source.relations.filter((stated) => {
      const { name, declaration } = stated.value;
      if (!declaration.morphTo) return true;
      const owners = all
        .filter(({ declaration: { morphMany, hasOne, typeColumn } }) => {
          return (morphMany ?? hasOne) === source.name && typeColumn === declaration.typeColumn;
        })
        .map(({ owner }) => owner);
      declaration.morphTo = [...new Set([...owners, ...(mapped.length > MAX_MAPPED_TARGETS ? [] : mapped)])];
      if (declaration.morphTo.length > 0) return true;
      source.notes.push(noteAt(stated, `The relation "${name}" is left out. No model declares its other side.`));
      return false;
    });
  }
}

/** Reads a Laravel application's models from their source. Nothing of it is run. */
export async function readLaravel(directory: string, variables: Variables, stamps: Stamps = {}): Promise<Application> {
  const sources = new Sources(directory, stamps);
  const notes: Note[] = sources.notes;
  const files = modelFiles(sources);
  if (files.length === 0) return { classes: [], notes };

  const classes = new Classes(sources, await loadParser());
  const eloquent = new Eloquent(classes, variables);
  const connections = new Connections(eloquent, variables.DB_CONNECTION);
  const declarations = new Declarations(eloquent, connections);
  const models = declarations.reached;
  for (const { name, node, names } of files.flatMap((file) => classes.file(file)?.declared ?? [])) {
    const found = node.kind === 'class' && !node.isAbstract ? classes.find(name) : undefined;
    if (found && isModel(found)) models.add(found);
    else if (
      found?.root &&
      !found.root.startsWith('Illuminate\\') &&
      found.root.includes('\\') &&
      IN_MODELS_FOLDER.test(names.file)
    )
      notes.push(noteAt(placeOfClass(found), `${name} is left out. Its base class ${found.root} was not found.`));
  }
  const setsMap = (file: string) => SETS_MORPH_MAP.test(sources.text(file) ?? '');
  const morphMap = readMorphMap(eloquent, [...sources.own, 'bootstrap/app.php'].filter(setsMap), notes);

  function describe(of: PhpClass): ModelClass {
    const place = placeOfClass(of);
    const tables = eloquent.tables(of)?.map((table) => connections.tableOn(of, table));
    if (!tables) throw new Error('Its table is only known when the application runs.');
    const found = readRelations({ eloquent, declarations }, of);
    const facts = readFacts(eloquent, of, found.notes);
    const own = eloquent.returned(of, 'getMorphClass');
    if (own && typeof own.value !== 'string')
      found.notes.push(noteAt(own, 'The value of getMorphClass() is only known when the application runs.'));
    const morphType = typeof own?.value === 'string' ? { ...own, value: own.value } : morphMap.get(of.name);
    facts.morphType = morphType ?? { ...place, value: of.name };
    return {
      ...place,
      ...found,
      ...readStamps(eloquent, of, facts),
      name: of.name,
      tables,
      depth: depthOf(of),
      facts,
      notes: [...of.gaps, ...found.notes],
    };
  }

  const read: ModelClass[] = [];
  // Relations add the classes of packages to the set as it is walked.
  for (const of of models) {
    try {
      read.push(describe(of));
    } catch (error) {
      notes.push(noteAt(placeOfClass(of), `${of.name} is left out. ${messageOf(error)}`));
    }
  }
  findMorphTargets(read, [...morphMap.keys()]);
  return { classes: read, notes };
}
