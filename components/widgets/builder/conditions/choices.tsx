import { ArrowUpRight, CalendarRange, Link2, ListTree, Sigma } from 'lucide-react';
import type { Kind } from '@/db/base/values/types';
import type { Model, Relation } from '@/db/model/types/types';
import { ChoiceButton } from '../../../kit/ui/buttons';
import { TypeIcon } from '../../../kit/ui/type-icon';
import { Picker, type Choice } from '../controls/picker';
import { fieldNamed, type Field, type Source } from '../state/fields';

/** What picking a name does. */
export type Action = (name: string) => Pick<Choice, 'onPick' | 'focus' | 'checked'>;

function FieldIcon({ field }: { field: Field }) {
  return field.parent ? <Link2 /> : <TypeIcon kind={field.type.kind} flag={field.type.flag} />;
}

export function fieldChoices(fields: Field[], action: Action): Choice[] {
  return fields.map((field) => ({
    label: field.name,
    section: field.section,
    icon: <FieldIcon field={field} />,
    hint: field.type.type,
    ...action(field.name),
  }));
}

export function relationChoice(relation: Relation): Choice {
  return {
    label: relation.name,
    section: 'Relations',
    icon: relation.many ? <ListTree /> : <ArrowUpRight />,
    hint: `${relation.many ? 'many' : 'one'} ${relation.model}`,
  };
}

/** Without the second names of relations. */
export const listedRelations = (model: Model | undefined) => model?.relations.filter(({ sameAs }) => !sameAs) ?? [];

export function relationChoices(model: Model | undefined, action: Action): Choice[] {
  return listedRelations(model).map((relation) => ({ ...relationChoice(relation), ...action(relation.name) }));
}

type Functions = [label: string, start: string, kinds?: Kind[]][];

const NUMBERS: Kind[] = ['integer', 'decimal', 'float'];
const ORDERED: Kind[] = [...NUMBERS, 'text', 'date', 'datetime', 'time'];
const DATES: Kind[] = ['date', 'datetime'];
const AGGREGATES: Functions = [
  ['Sum of', 'SUM(', NUMBERS],
  ['Average of', 'AVG(', NUMBERS],
  ['Minimum of', 'MIN(', ORDERED],
  ['Maximum of', 'MAX(', ORDERED],
  ['Count of values in', 'COUNT('],
  ['Count of distinct', 'COUNT(DISTINCT '],
];
const PERIODS: Functions = [
  ['Day of', 'DATE(', DATES],
  ['Month of', 'MONTH(', DATES],
  ['Year of', 'YEAR(', DATES],
];

function functionChoices(functions: Functions, fields: Field[], action: Action, look: Partial<Choice>): Choice[] {
  return functions.flatMap(([label, start, kinds]) => {
    const fitting = fields.filter(({ type, origin }) => origin !== 'selected' && (kinds?.includes(type.kind) ?? true));
    const next = () => fieldChoices(fitting, (name) => action(`${start}${name})`));
    return fitting.length > 0 ? { ...look, label, next } : [];
  });
}

export function aggregateChoices(fields: Field[], action: Action): Choice[] {
  const look = { section: 'Totals', icon: <Sigma /> };
  return [
    { ...look, label: 'Count of rows', ...action('COUNT(*)') },
    ...functionChoices(AGGREGATES, fields, action, look),
  ];
}

export function periodChoices(fields: Field[], action: Action): Choice[] {
  return functionChoices(PERIODS, fields, action, { section: 'Periods', icon: <CalendarRange /> });
}

/** The fields of a source, with the results and totals first where it is grouped. */
export function sourceChoices({ fields, grouped }: Source, action: Action): Choice[] {
  const results = fieldChoices(
    fields.filter((field) => field.origin === 'selected'),
    action,
  );
  const columns = fieldChoices(
    fields.filter((field) => field.origin !== 'selected'),
    action,
  );
  return [...results, ...(grouped ? aggregateChoices(fields, action) : []), ...columns];
}

interface FieldPickerProps {
  label: string;
  source: Source;
  /** Empty until one is picked. */
  value: string;
  onChange: (name: string) => void;
  focus?: string;
}

export function FieldPicker({ label, source, value, onChange, focus }: FieldPickerProps) {
  return (
    <Picker
      label={label}
      choices={() =>
        sourceChoices(source, (name) => ({ checked: name === value, focus, onPick: () => onChange(name) }))
      }
      trigger={
        <ChoiceButton
          label={label}
          title={value}
          placeholder="Column…"
          data-entry={value ? undefined : true}
          icon={value && <FieldIcon field={fieldNamed(source, value)} />}
        >
          {value}
        </ChoiceButton>
      }
    />
  );
}
