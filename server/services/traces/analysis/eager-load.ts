import type { EngineName } from '../../../../db/base/sql/engine-traits';
import { nameOf } from '../../../../db/base/sql/tokens';
import { tokenize } from '../../../../db/base/sql/tokens';
import type { Catalog } from '../../../../db/model/catalog/catalog';
import type { Warning } from '../../../base/stacks/types';
import type { SpanRow } from '../storage/span-row';

/** The tables that a shape reads, the main one first, and the columns that it compares with a value. In lower case. */
function outlineOf(shape: string, engine: EngineName): { tables: string[]; columns: Set<string> } {
  const tokens = tokenize(shape, engine).filter(({ kind }) => kind !== 'space');
  const tables: { name: string; depth: number }[] = [];
  const columns = new Set<string>();
  let depth = 0;
  tokens.forEach((token, at) => {
    depth += Number(token.text === '(') - Number(token.text === ')');
    if (token.kind === 'word' && /^(?:from|join)$/i.test(token.text)) {
      const name = nameOf(tokens[tokens[at + 2]?.text === '.' ? at + 3 : at + 1]);
      if (name) tables.push({ name, depth });
    }
    const [operator, value] = [tokens[at + 1]?.text, tokens[at + 2]?.text];
    if ((operator === '=' && value === '?') || operator?.toLowerCase() === 'in') columns.add(nameOf(token));
  });
  return { tables: tables.sort((a, b) => a.depth - b.depth).map(({ name }) => name), columns };
}

/**
 * The relation that an N+1 walks: it leads to the table that is read, by the columns that are asked for. Of several,
 * it is the one whose model the trace read last before the N+1 began.
 */
export function eagerLoadFor(warning: Warning, rows: SpanRow[], catalog: Catalog): Warning['eagerLoad'] {
  const first = rows.findIndex(({ id }) => id === warning.spanIds[0]);
  const { tables, columns } = outlineOf(warning.shape, rows[first]?.engine ?? 'sqlite');
  const tableOf = (model: string) => catalog.find(model)?.table.toLowerCase() ?? '';
  const candidates = catalog.models.flatMap((model) =>
    model.relations
      .filter(
        ({ model: target, hops }) =>
          tableOf(target) === tables[0] &&
          hops.every((hop) => tables.includes(tableOf(hop.model))) &&
          hops[0].to.every((column) => columns.has(column.toLowerCase())),
      )
      .map(({ name }) => ({ model: model.name, relation: name })),
  );
  if (candidates.length === 0) return undefined;

  const seen = new Set<string>();
  for (const { shape, engine } of rows.slice(0, first).reverse()) {
    if (shape === null || engine === null || seen.has(shape)) continue;
    seen.add(shape);
    const [table] = outlineOf(shape, engine).tables;
    const owned = candidates.filter(({ model }) => tableOf(model) === table);
    // `author` and `editor` run the same statement, and a guess between them would mislead.
    if (owned.length > 0) return owned.length === 1 ? owned[0] : undefined;
  }
  return candidates.length === 1 ? candidates[0] : undefined;
}
