import { RowsmithError } from '../../base/errors/errors';
import { shownType } from '../../base/values/casts';
import { suggest } from '../../base/values/suggest';
import type { Catalog } from '../../model/catalog/catalog';
import { attributeOf } from '../../model/types/attributes';
import { entryOf, findColumn, realColumn, requireColumn } from '../../model/types/lookup';
import type { Model } from '../../model/types/types';
import { placeName } from './files/header';
import type { HeaderScore, Table } from './files/table';
import { parentOf } from './lookup';
import { isRejectionHeader } from './rejected/conventions';
import type { ColumnOptions, Mapping, MappingOptions, Step } from './types';
import { findSpelling, settingOf } from './values/spelling';
import type { ColumnSurvey, Survey } from './values/survey';

interface Target {
  to: string;
  steps: Step[];
}

/** "First Name", "firstName" and "first_name" are one name. */
const loose = (name: string) =>
  name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, '');

/** Gives the function that finds a header's column. `user.email` and `User Email` are `user_id`, looked up by email. */
function targetFinder(model: Model, catalog: Catalog): (header: string) => Target | undefined {
  const targets = new Map<string, Target | undefined>();
  for (const { name, kind, hops, constraint, sameAs } of model.relations) {
    if (constraint || sameAs) continue;
    const [to = ''] = hops[0].from;
    const parent = kind === 'belongsTo' && parentOf(model, to) ? catalog.find(hops[0].model) : undefined;
    const by = (column: string): Target => ({
      to,
      steps: [{ step: 'lookup', args: [parent ? attributeOf(parent, column) : column] }],
    });
    for (const column of parent?.columns ?? []) targets.set(loose(name + column.name), by(column.name));
    for (const [other, column] of Object.entries(parent?.otherNames ?? {}))
      targets.set(loose(name + other), by(column));
    if (parent?.label.length === 1) targets.set(loose(name), by(parent.label[0] ?? ''));
  }
  for (const [alias, to] of Object.entries(model.otherNames)) targets.set(loose(alias), { to, steps: [] });
  const own = new Set<string>();
  // A real name that has gone to another column means that one, however it is spelled.
  for (const { name } of model.columns.filter((column) => !Object.hasOwn(model.otherNames, column.name))) {
    targets.set(loose(name), own.has(loose(name)) ? undefined : { to: name, steps: [] });
    own.add(loose(name));
  }
  targets.delete('');
  return (header) => {
    const exact = findColumn(model, header);
    return exact ? { to: exact.name, steps: [] } : header.length > 200 ? undefined : targets.get(loose(header));
  };
}

export function headerScore(model: Model, catalog: Catalog, { columns = {} }: MappingOptions = {}): HeaderScore {
  const find = targetFinder(model, catalog);
  const isKnown = (header: string) =>
    Object.hasOwn(columns, header) || isRejectionHeader(header) || find(header.trim());
  return (headers) => headers.filter(isKnown).length;
}

/** Options may name a column by its header, spelled as loosely as a header may be, or by the column that it fills. */
function optionsByHeader(
  headers: string[],
  found: (Target | undefined)[],
  { columns = {} }: MappingOptions,
  saved: ColumnOptions[],
) {
  const chosen = [...saved];
  const fills = (header: string, index: number) => entryOf(columns, header)?.to ?? saved[index]?.to ?? found[index]?.to;
  for (const [name, options] of Object.entries(columns)) {
    const index = [
      headers.indexOf(name),
      headers.findIndex((header) => loose(header) === loose(name)),
      headers.findIndex((header, at) => fills(header, at) === name),
    ].find((place) => place >= 0);
    if (index === undefined)
      throw new RowsmithError('USAGE', `The file has no header "${name}".${suggest(name, headers)}`);
    chosen[index] = { ...chosen[index], ...options };
  }
  return chosen;
}

/** What becomes of each column of the file. It may leave headers unknown and questions open: see `checkMapping`. */
export function mapColumns(
  model: Model,
  catalog: Catalog,
  table: Table,
  survey: Survey,
  options: MappingOptions,
): Mapping[] {
  const found = table.headers.map(targetFinder(model, catalog));
  const saved = table.headers.map((header) => table.saved?.columns?.find((column) => column.header === header));
  const savedTargets = saved.map((one) =>
    table.saved?.model === model.name ? { to: one?.to, steps: one?.steps } : {},
  );
  const chosen = optionsByHeader(table.headers, found, options, savedTargets);
  const mappings = table.headers.map((header, index): Mapping => {
    const [own = {}, target, samples = []] = [chosen[index], found[index], survey.columns[index]?.samples];
    const needless = isRejectionHeader(header) || (header === placeName(index) && samples.length === 0);
    const to = own.to
      ? requireColumn(model, own.to).name
      : own.to === null
        ? null
        : (target?.to ?? (needless ? null : undefined));
    const implied = to === target?.to && !own.steps?.some(({ step }) => step === 'lookup') ? (target?.steps ?? []) : [];
    return { header, samples, to, steps: [...(own.steps ?? []), ...(own.to && own.steps ? [] : implied)] };
  });

  // What is looked up is spelled as the parent has it, not as the key is.
  const surveyed = mappings.map(({ to, steps }, index) =>
    to && !steps.some(({ step }) => step === 'lookup')
      ? { column: shownType(realColumn(model, to)), survey: survey.columns[index] as ColumnSurvey }
      : null,
  );
  const all = surveyed.filter((entry) => entry !== null);
  return mappings.map((mapping, index) => {
    const entry = surveyed[index];
    const setting = entry && settingOf(entry.column);
    if (!setting) return mapping;
    const given = chosen[index]?.[setting] ?? options[setting] ?? saved[index]?.[setting];
    return {
      ...mapping,
      ...(given
        ? { [setting]: given }
        : findSpelling(entry, all, table.saved?.from === 'semicolons' ? { delimiter: ';' } : table.detected)),
    };
  });
}

/** Whether a column of the file is wanted as text: by the column that it fills, or by the one that it is looked up in. */
export function takesText(catalog: Catalog, model: Model, { to, steps }: Mapping): boolean {
  if (!to) return true;
  const [by, link] = [steps.find(({ step }) => step === 'lookup')?.args?.[0], parentOf(model, to)];
  const column = by !== undefined && link ? findColumn(catalog.model(link.model), by) : realColumn(model, to);
  return column !== undefined && ['text', 'enum', 'set'].includes(shownType(column).kind);
}

/** Throws unless every header has its place and every spelling is settled. The message names the option to use. */
export function checkMapping(model: Model, mappings: Mapping[], namesOptions = true): void {
  const refuse = (message: string, advice: string) => {
    throw new RowsmithError('INVALID_FILE', namesOptions ? `${message} ${advice}` : message);
  };
  const unknown = mappings.filter(({ to }) => to === undefined).map(({ header }) => header);
  if (unknown[0] !== undefined) {
    const free = model.columns.map(({ name }) => name).filter((name) => !mappings.some(({ to }) => to === name));
    const names = unknown
      .slice(0, 20)
      .map((header) => JSON.stringify(header.slice(0, 80)))
      .join(', ');
    const hint = unknown.length === 1 ? suggest(unknown[0], free) : '';
    refuse(
      `"${model.name}" has no column for the ${unknown.length === 1 ? 'header' : 'headers'} ${names}.${hint}`,
      'Use --map HEADER=COLUMN, or --ignore HEADER.',
    );
  }
  for (const { header, to, question } of mappings) {
    const twin = mappings.find((other) => to && other.to === to);
    if (twin && twin.header !== header)
      refuse(`"${twin.header}" and "${header}" both fill "${to ?? ''}".`, 'Leave one out with --ignore.');
    if (!question) continue;
    const flag = question.setting === 'decimal' ? '--decimal' : '--date-order';
    const answers = question.answers.map(
      ({ value, meaning }) => `${flag} ${value.length === 1 ? `"${value}"` : value} for ${meaning}`,
    );
    refuse(`Line ${question.line}, "${header}": "${question.text}" is ambiguous.`, `Use ${answers.join(', or ')}.`);
  }
}
