import type { Catalog } from './catalog';

/** The public description of the models. Scripts rely on it, so it holds little. */
export function listModels({ models }: Catalog) {
  return models.map(({ name, table, key, columns, relations }) => ({
    name,
    table,
    key,
    columns: columns.map((column) => ({ name: column.name, type: column.type })),
    relations: relations.map((relation) => ({ name: relation.name, kind: relation.kind, model: relation.model })),
  }));
}
