import type { Cell, ValueType } from '../../base/values/types';
import { attributeOf } from '../../model/types/attributes';
import type { Column, Model } from '../../model/types/types';
import type { Query } from '../../read/query/compile';
import type { EagerPlan } from '../../read/query/eager-plan';
import type { Output } from '../../read/query/outputs';
import type { AllowedColumns } from './allowed-columns';
import { findModel, type Known } from './host';
import { attributesOf, modelsOf, type Instance, type ModelClass, type Values } from './internals';

/** A cell of a related row, as it is handed to `Instances`. */
export class Loaded {
  constructor(
    readonly cell: Cell,
    readonly column: Column,
  ) {}
}

/** The attributes that `findAll` would load, by their column's name. */
function loadedAttributes(owner: ModelClass): Map<string, string> {
  const chosen = owner._scope?.attributes;
  const isLoaded = (name: string) => (Array.isArray(chosen) ? chosen.includes(name) : !chosen?.exclude?.includes(name));
  return new Map([...attributesOf(owner)].filter(([, name]) => isLoaded(name)));
}

/** As `findAll` with `include` builds it, but for any relation. */
function build(owner: ModelClass, values: Values, related: [string, unknown][]): Instance {
  const instance = owner.build(values, { raw: true, isNewRecord: false });
  if (related.length > 0)
    Object.assign(instance._options, { include: [], includeNames: related.map(([name]) => name) });
  for (const [name, value] of related) {
    instance.dataValues[name] = value;
    if (!(name in instance)) Reflect.set(instance, name, value);
  }
  return instance;
}

/** Makes instances of the rows of one query. */
export class Instances {
  private readonly owners = new Map<Model, { owner: ModelClass; attributes: Map<string, string> } | null>();

  constructor(
    private readonly known: Known,
    private readonly owner: ModelClass,
    private readonly allowed: AllowedColumns | undefined,
  ) {}

  /** `cells` follow the query's outputs, and `related` its relations. */
  builder({ outputs, scope, eager }: Query): (cells: Cell[], related: unknown[]) => Instance {
    const [attributes, loaded] = [attributesOf(this.owner), loadedAttributes(this.owner)];
    const names = outputs.map(({ name, column, source, implied }) => {
      if (!column || source !== scope.subject) return name;
      if (implied) return loaded.get(column.name);
      return [column.name, attributeOf(source.model, column.name)].includes(name)
        ? (attributes.get(column.name) ?? name)
        : name;
    });
    return (cells, related) =>
      build(
        this.owner,
        Object.fromEntries(
          names.flatMap((name, index) =>
            name === undefined ? [] : [[name, this.revive(cells[index] ?? null, (outputs[index] as Output).type)]],
          ),
        ),
        eager.map((plan, index) => [plan.relation.name, this.related(plan, related[index])]),
      );
  }

  /** Rows of a table that has no Sequelize model stay plain objects. */
  private related(plan: EagerPlan, found: unknown): unknown {
    if (Array.isArray(found)) return found.map((row) => this.related(plan, row));
    if (found === null) return null;
    const row = found as Values;
    const nested = plan.nested.map((inner): [string, unknown] => [
      inner.relation.name,
      this.related(inner, row[inner.relation.name]),
    ]);
    const cells = Object.values(row).filter((value) => value instanceof Loaded);
    // The columns of a polymorphic relation's row tell which of the targets it is from.
    const targets = (plan.relation.branches ?? [plan.relation]).map(({ model }) => this.known.catalog.model(model));
    const model = targets.find(({ columns }) => cells.every(({ column }) => columns.includes(column))) as Model;
    const owning = this.ownerOf(model);
    const values = cells.flatMap(({ cell, column }): [string, unknown][] => {
      const name = owning ? owning.attributes.get(column.name) : attributeOf(model, column.name);
      return name === undefined || this.allowed?.has(model, column.name) === false
        ? []
        : [[name, this.revive(cell, column)]];
    });
    return owning
      ? build(owning.owner, Object.fromEntries(values), nested)
      : Object.fromEntries([...values, ...nested]);
  }

  private revive(cell: Cell, type: ValueType): unknown {
    return cell === null ? null : this.known.revive(cell, type);
  }

  private ownerOf(model: Model) {
    if (!this.owners.has(model)) {
      const owner = modelsOf(this.owner.sequelize).find((other) => findModel(this.known.catalog, other) === model);
      this.owners.set(model, owner ? { owner, attributes: loadedAttributes(owner) } : null);
    }
    return this.owners.get(model);
  }
}
