import { RowsmithError, type Path } from '../../base/errors/errors';
import { suggest } from '../../base/values/suggest';
import { NO_EXTENSIONS, type Extensions } from '../types/extensions';
import { requireRelation } from '../types/lookup';
import type { Model, Relation, Table } from '../types/types';
import { NO_APPLICATION, shortName, type Note } from './application';
import type { Reading } from './application-layer';
import type { Config } from './config';
import { toModel } from './conventions';
import { applyPluginScopes } from './plugin-scopes';
import { addRelations } from './relations';
import { applySettings } from './settings';

/** A setting that could not be applied. */
export interface Mistake {
  message: string;
  /** Its place in `rowsmith.json`, if it is there: `['models', 'users', 'caches', 'post_count']`. */
  path?: Path;
}

/** Everything that is known about a database's models. */
export class Catalog {
  readonly mistakes: Mistake[] = [];
  /** What the application's classes say of each model. */
  readonly readings = new Map<Model, Reading>();
  /** What could not be understood in the application, and belongs to no model. */
  readonly notes: Note[] = [];
  private readonly byName: Map<string, Model>;
  /** Null for a short name that classes of several models have. */
  private readonly byClass = new Map<string, Model | null>();

  constructor(
    readonly models: Model[],
    readonly extensions: Extensions = NO_EXTENSIONS,
  ) {
    this.byName = new Map(models.map((model) => [model.name, model]));
  }

  get warnings(): string[] {
    return this.mistakes.map(({ message }) => message);
  }

  /** By its table's name, else by one of its classes'. */
  find(name: string): Model | undefined {
    return this.findTable(name) ?? this.byClass.get(name) ?? undefined;
  }

  nameClasses(model: Model, classes: string[]): void {
    model.classes = classes;
    for (const name of classes.flatMap((full) => [full, shortName(full)])) {
      const known = this.byClass.get(name);
      this.byClass.set(name, known === undefined || known === model ? model : null);
    }
  }

  findTable(name: string): Model | undefined {
    const exact = this.byName.get(name);
    if (exact) return exact;
    // A table in another schema answers to its bare name too, as long as no other has it.
    const sameTable = this.models.filter(({ table, qualifiedName }) => table === name || qualifiedName === name);
    return sameTable.length === 1 ? sameTable[0] : undefined;
  }

  model(name: string): Model {
    const model = this.find(name);
    if (model) return model;
    if (this.byClass.has(name))
      throw new RowsmithError('NOT_FOUND', `Several classes are called "${name}". Give the full name, or the table's.`);
    const names = [...this.byName.keys(), ...this.byClass.keys()];
    throw new RowsmithError('NOT_FOUND', `There is no model "${name}".${suggest(name, names)}`);
  }

  /** Walks along relations by name. A path may be given as `user.country`. */
  follow(from: Model, path: string | string[]): { relations: Relation[]; target: Model } {
    const whole = typeof path === 'string' && from.relations.some(({ name }) => name === path);
    const relations: Relation[] = [];
    let target = from;
    for (const name of typeof path === 'string' && !whole ? path.split('.') : [path].flat()) {
      const [before] = relations.at(-1)?.branches ?? [];
      if (before) {
        throw new RowsmithError(
          'INVALID_QUERY',
          `"${relations.at(-1)?.name ?? ''}" leads to several models. To go further, name one, such as "${before.name}".`,
        );
      }
      const relation = requireRelation(target, name);
      relations.push(relation);
      target = this.model(relation.model);
    }
    return { relations, target };
  }
}

/** The layers in order: what the database says, what names suggest, the application's classes, `rowsmith.json`. */
export function buildCatalog(
  tables: Table[],
  config: Config,
  extensions?: Extensions,
  application = NO_APPLICATION,
): Catalog {
  const order = new Intl.Collator('en', { numeric: true });
  const models = tables
    .map(toModel)
    .sort((a, b) => order.compare(a.schema ?? '', b.schema ?? '') || order.compare(a.name, b.name));
  addRelations(models);
  const catalog = new Catalog(models, extensions);
  applyPluginScopes(catalog);
  applySettings(catalog, config, application);
  return catalog;
}
