import { useCatalog } from '../../../kit/api/use-catalog';
import { ChoiceButton, Word } from '../../../kit/ui/buttons';
import { Input } from '../../../kit/ui/input';
import { Segmented } from '../../../kit/ui/segmented';
import { Picker } from '../controls/picker';
import { TypedInput } from '../controls/typed-input';
import { ForeignKeyPicker } from '../foreign-key-picker';
import { isObject, own, patched, type JsonObject } from '../state/document';
import type { Field } from '../state/fields';
import { isSql } from '../state/read-tests';
import type { Slot } from '../state/tree';
import { scalarFrom, scalarText, textOf, valueFrom } from '../state/typed-values';
import { DateInput, dateFrom } from './date-input';

export type Typed = Pick<Field, 'type' | 'parent'>;

interface ValueInputProps {
  label: string;
  /** Null where no column tells the type, as inside JSON. */
  field: Typed | null;
  value: Slot;
  onChange: (value: Slot) => void;
  placeholder?: string;
}

export function isParameter(slot: Slot): slot is JsonObject {
  return isObject(slot) && own(slot, '$param') !== undefined;
}

/** How typed text becomes a value of the field. */
export function readerOf(field: Typed | null): (text: string) => Slot {
  if (!field) return scalarFrom;
  return field.type.kind === 'date' || field.type.kind === 'datetime'
    ? dateFrom
    : (text) => valueFrom(text, field.type);
}

/** The input that fits a column, for one value. */
export function ValueInput({ label, field, value, onChange, placeholder }: ValueInputProps) {
  const { byName } = useCatalog();
  if (isParameter(value)) return <ParameterInput field={field} value={value} onChange={onChange} />;
  if (isSql(value)) {
    return (
      <Input
        mono
        data-entry
        aria-label={`${label} as SQL`}
        placeholder="SQL expression"
        className="w-24 flex-1 text-code-keyword!"
        value={value.raw}
        onChange={({ target }) => onChange({ raw: target.value })}
      />
    );
  }
  const box = { label, value, onChange, read: readerOf(field), print: field ? textOf : scalarText };
  if (!field) return <TypedInput {...box} placeholder={placeholder ?? '1, true or text'} />;

  const { kind, flag, values } = field.type;
  if (kind === 'date' || kind === 'datetime') return <DateInput label={label} value={value} onChange={onChange} />;
  const truth =
    value === undefined ? '' : value === true || value === 1 ? 'true' : value === false || value === 0 ? 'false' : null;
  if ((kind === 'boolean' || flag) && truth !== null) {
    return (
      <Segmented
        label={label}
        value={truth}
        options={[
          { value: 'true', label: 'true' },
          { value: 'false', label: 'false' },
        ]}
        onChange={(picked) => onChange(kind === 'boolean' ? picked === 'true' : Number(picked === 'true'))}
      />
    );
  }
  if (kind === 'enum' && values) {
    return (
      <Picker
        label="Values"
        choices={() =>
          values.map((member) => ({
            label: member || 'empty text',
            checked: member === value,
            onPick: () => onChange(member),
          }))
        }
        trigger={
          <ChoiceButton label={label} data-entry className="min-w-24">
            {value === '' ? 'empty text' : textOf(value)}
          </ChoiceButton>
        }
      />
    );
  }
  const parent = field.parent && byName.get(field.parent.model);
  if (!field.parent || !parent) {
    return (
      <TypedInput {...box} placeholder={value === '' ? 'empty text' : (placeholder ?? PLACEHOLDERS[kind] ?? 'value')} />
    );
  }
  return (
    <>
      <TypedInput {...box} placeholder={field.parent.column} className="field-sizing-content max-w-40 min-w-14" />
      <ForeignKeyPicker
        model={parent}
        column={field.parent.column}
        value={typeof value === 'object' && value !== null ? textOf(value) : value}
        onPick={onChange}
      />
    </>
  );
}

const PLACEHOLDERS: Partial<Record<Field['type']['kind'], string>> = {
  integer: 'number',
  decimal: 'number',
  float: 'number',
  text: 'text',
  time: 'HH:MM:SS',
  bytes: '0x…',
};

function ParameterInput({ field, value, onChange }: Omit<ValueInputProps, 'label' | 'value'> & { value: JsonObject }) {
  const fallback = own(value, 'default');
  return (
    <span className="flex items-center gap-1">
      <span aria-hidden className="pl-0.5 font-mono text-accent">
        $
      </span>
      <Input
        mono
        data-entry
        aria-label="Parameter name"
        placeholder="name"
        className="w-24"
        value={textOf(value.$param)}
        onChange={({ target }) => onChange({ ...value, $param: target.value })}
      />
      <Word>or</Word>
      <TypedInput
        label="Default"
        placeholder="no default"
        className="w-24"
        value={fallback}
        print={field ? textOf : scalarText}
        read={readerOf(field)}
        onChange={(next) => onChange(patched(value, { default: next }))}
      />
    </span>
  );
}
