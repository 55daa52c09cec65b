import { messageOf, RowsmithError } from '../../base/errors/errors';
import { suggest } from '../../base/values/suggest';
import { isValue } from '../../model/casts/read';
import { inputText } from '../../model/casts/write';
import type { Catalog } from '../../model/catalog/catalog';
import type { PluginStep } from '../../model/types/extensions';
import { requireColumn } from '../../model/types/lookup';
import type { Column, Model } from '../../model/types/types';
import type { PlannerDraft } from '../../write/draft/boundary';
import { isBlank } from './files/table';
import { lookUp, parentOf } from './lookup';
import type { Step } from './types';

export interface StepContext {
  draft: PlannerDraft;
  model: Model;
  column: Column;
}

/** Takes one column's fields for a batch of rows. A `RowsmithError` in place of a field rejects that row. */
export type Transform = (fields: unknown[]) => unknown[] | Promise<unknown[]>;

export interface StepKind {
  label: string;
  /** A name for each argument. */
  args: string[];
  create(args: string[], context: StepContext): Transform;
}

/** A step that leaves alone whatever is not text. */
function onText(change: (text: string) => string): Transform {
  return (fields) => fields.map((field) => (typeof field === 'string' ? change(field) : field));
}

const titleCase = (text: string) => text.toLowerCase().replace(/(?<=^|[\s-])\p{L}/gu, (letter) => letter.toUpperCase());

export const STEPS = new Map<string, StepKind>([
  ['trim', { label: 'Trim', args: [], create: () => onText((text) => text.trim()) }],
  ['lower', { label: 'Lower case', args: [], create: () => onText((text) => text.toLowerCase()) }],
  ['upper', { label: 'Upper case', args: [], create: () => onText((text) => text.toUpperCase()) }],
  ['title', { label: 'Title case', args: [], create: () => onText(titleCase) }],
  [
    'replace',
    {
      label: 'Replace',
      args: ['text', 'with'],
      create: ([from = '', to = '']) => onText((text) => (from === '' ? text : text.split(from).join(to))),
    },
  ],
  [
    'default',
    {
      label: 'If blank, use',
      args: ['value'],
      create:
        ([value = '']) =>
        (fields) =>
          fields.map((field) => (isBlank(field) ? value : field)),
    },
  ],
  [
    'lookup',
    {
      label: 'Look up by',
      args: ['column'],
      create([by = ''], { draft, model, column }) {
        const link = parentOf(model, column.name);
        if (!link)
          throw new RowsmithError('USAGE', `"${column.name}" is not a foreign key, so it cannot be looked up.`);
        const parent = draft.catalog.model(link.model);
        return lookUp(draft, parent, requireColumn(parent, by), link.references);
      },
    },
  ],
]);

/** A blank field never reaches a plugin's step. A number or a truth value reaches it as its text. */
function fromPlugin(name: string, step: PluginStep): StepKind {
  const apply = (field: unknown, args: string[]) => {
    const text = inputText(field);
    if (text === null || isBlank(field)) return field;
    try {
      const value: unknown = step.apply(text, ...args);
      if (isValue(value)) return value;
      return new RowsmithError('INVALID_VALUE', `The step "${name}" gave no text, number, boolean or null.`);
    } catch (error) {
      return new RowsmithError('INVALID_VALUE', messageOf(error));
    }
  };
  return {
    label: step.label ?? name,
    args: step.args ?? [],
    create: (args) => (fields) => fields.map((field) => apply(field, args)),
  };
}

/** What can be done to a column before its values are read. The screen and `--step` both go by this table. */
export function stepsOf({ extensions }: Catalog): Map<string, StepKind> {
  const added = Object.entries(extensions.importSteps).map(([name, step]) => [name, fromPlugin(name, step)] as const);
  return new Map([...STEPS, ...added]);
}

export function stepKind(catalog: Catalog, name: string): StepKind {
  const steps = stepsOf(catalog);
  const kind = steps.get(name);
  if (kind) return kind;
  throw new RowsmithError('USAGE', `There is no step "${name}".${suggest(name, steps.keys())}`);
}

export function createStep({ step, args = [] }: Step, context: StepContext): Transform {
  const kind = stepKind(context.draft.catalog, step);
  if (args.length === kind.args.length) return kind.create(args, context);
  throw new RowsmithError(
    'USAGE',
    `The step is written ${[step, ...kind.args.map((arg) => arg.toUpperCase())].join(':')}.`,
  );
}
