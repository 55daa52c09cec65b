import type { Path } from '../../base/errors/errors';
import { at, fail } from '../../base/syntax/parse-error';
import { splitAlias, withoutDistinct } from '../../base/syntax/parse-expression';
import type { QuerySyntax, Selected } from '../../base/syntax/syntax';
import { suggest } from '../../base/values/suggest';
import { attributeOf } from '../../model/types/attributes';
import { entryOf } from '../../model/types/lookup';
import type { Column, Model } from '../../model/types/types';
import { countRelated } from './conditions';
import { columnTerm, type Scope, type Source, type Term } from './scope';

/** A column of the result. */
export interface Output extends Term {
  name: string;
  path: Path;
  /** It is there only because nothing was selected. */
  implied?: boolean;
}

interface Choice extends Output {
  /** The name to take when another output has the same. Absent when the user chose the name. */
  fullName?: string;
  distinct?: boolean;
}

/** Whether results leave a column out unless it is selected. */
export const isWithheld = (model: Model, { name }: Column) => model.withholdsHidden && model.hidden.includes(name);

/** Without a `path`, nobody asked for them. */
function allColumns(source: Source, scope: Scope, path?: Path): Choice[] {
  return source.model.columns.map((column) => {
    const name = attributeOf(source.model, column.name);
    const choice = { fullName: `${source.name}.${name}`, path: path ?? [], implied: !path };
    if (source === scope.subject) return { ...scope.own(column), ...choice, name };
    return { ...columnTerm(source, column), ...choice, name: choice.fullName };
  });
}

function choose({ name: text, alias, path }: Selected, scope: Scope): Choice[] {
  // A column's exact name wins, however much it looks like an expression.
  const split = alias === undefined && !scope.column(text) ? splitAlias(text) : null;
  const [written, name] = [split?.expression ?? text, alias ?? split?.alias];
  const bare = scope.column(written) ? null : withoutDistinct(written);
  const expression = bare ?? written;

  const starred = scope.sources().find((source) => expression === `${source.name}.*` || expression === '*');
  if (starred && name === undefined)
    return allColumns(starred, scope, path).map((choice) => ({ ...choice, distinct: bare !== null }));
  const term = { ...scope.expression(expression), path, distinct: bare !== null };
  if (name !== undefined) return [{ ...term, name }];
  const prefix = `${term.source?.name ?? ''}.`;
  const short =
    term.column && expression !== term.column.name && expression.startsWith(prefix)
      ? expression.slice(prefix.length)
      : expression;
  return [{ ...term, name: short, fullName: term.column ? prefix + short : expression }];
}

/** Gives each output its own name, so that two joined columns of one name both survive. */
function settleNames(choices: Choice[]): Output[] {
  const taken = new Set<string>();
  return choices.map((choice) => {
    const clashes = choices.some((other) => other !== choice && other.name === choice.name);
    const name = clashes ? (choice.fullName ?? choice.name) : choice.name;
    if (taken.has(name)) fail(choice.path, `Two columns are named "${name}". Rename one with "as".`);
    taken.add(name);
    return { ...choice, name };
  });
}

function selection({ select, columnSet }: QuerySyntax, { subject: { model } }: Scope): Selected[] {
  if (columnSet === undefined) return select;
  const names = entryOf(model.columnSets, columnSet);
  const path = ['__columns'];
  if (!names)
    fail(path, `"${model.name}" has no column set "${columnSet}".${suggest(columnSet, Object.keys(model.columnSets))}`);
  return names.map((name) => ({ name, path }));
}

/** With groups and no `__select`: the groups and their sizes, unless each group is one row of the model. */
function defaultChoices({ groupBy }: QuerySyntax, scope: Scope): Choice[] {
  if (groupBy.length === 0) return scope.sources().flatMap((source) => allColumns(source, scope));
  const groups = groupBy.flatMap((group) => at(group.path, () => choose(group, scope)));
  const { key } = scope.subject.model;
  const byRow =
    key.length > 0 &&
    key.every((name) => groups.some(({ source, column }) => source === scope.subject && column?.name === name));
  return byRow
    ? allColumns(scope.subject, scope)
    : [...groups, { ...scope.expression('COUNT(*)'), name: 'count', fullName: 'COUNT(*)', path: [] }];
}

/** The columns of the result. Their names become aliases in the scope. */
export function compileOutputs(syntax: QuerySyntax, scope: Scope): { outputs: Output[]; distinct: boolean } {
  const chosen = selection(syntax, scope).flatMap((item) => at(item.path, () => choose(item, scope)));
  const outputs = settleNames(chosen.length > 0 ? chosen : defaultChoices(syntax, scope));
  for (const { name: relation, path } of syntax.withCount) {
    // A table may keep a counter of that very name. Both are worth seeing.
    let name = `${relation.replaceAll('.', '_')}_count`;
    while (outputs.some((output) => output.name === name)) name += '_actual';
    outputs.push({ ...countRelated(relation, scope, path), name, path });
  }
  for (const output of outputs) {
    // The bare name of a joined column must not hide the model's own column of that name.
    const renamed = output.name !== output.column?.name;
    if (renamed && !(output.implied && output.source === scope.subject)) scope.aliases.set(output.name, output);
  }
  return { outputs, distinct: chosen.some((choice) => choice.distinct) };
}
