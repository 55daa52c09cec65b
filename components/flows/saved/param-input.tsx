import { isObject, stringifyJson } from '@/db/base/errors/json';
import type { ParamType } from '@/db/read/saved/params';
import { Combobox } from '../../kit/ui/combobox';
import { Input } from '../../kit/ui/input';
import { Select } from '../../kit/ui/select';
import { DateInput, dateFrom } from '../../widgets/builder/conditions/date-input';
import { textOf } from '../../widgets/builder/state/typed-values';

interface ParamInputProps {
  type: ParamType;
  /** The parameter's default, if it has one. */
  fallback: unknown;
  /** Empty when it is absent. */
  value: string | string[];
  onChange: (value: string | string[]) => void;
}

function wordsOf(value: unknown): string {
  if (Array.isArray(value)) return value.map(wordsOf).join(', ');
  if (isObject(value) && '$date' in value) return wordsOf(value.$date);
  return typeof value === 'string' ? value : stringifyJson(value);
}

export function ParamInput({ type: { name, kind, values, list }, fallback, value, onChange }: ParamInputProps) {
  const text = wordsOf(value);
  const placeholder = fallback === undefined ? 'any' : wordsOf(fallback);
  const choices = kind === 'boolean' ? ['true', 'false'] : values;

  if (choices && list) {
    const chosen = Array.isArray(value) ? value : value.split(/\s*,\s*/).filter(Boolean);
    const toggle = (choice: string) => {
      const next = chosen.includes(choice) ? chosen.filter((other) => other !== choice) : [...chosen, choice];
      onChange(next.length > 1 ? next : (next[0] ?? ''));
    };
    const options = choices.map((choice) => ({ value: choice }));
    return (
      <Combobox
        label={name}
        value={chosen}
        options={options}
        onChange={toggle}
        placeholder={placeholder}
        className="w-44"
      />
    );
  }
  if (choices) {
    // A wrong value from a link stays in sight, beside the error that it causes.
    const options = [...new Set([...choices, text])]
      .filter(Boolean)
      .map((choice) => ({ value: choice, label: choice }));
    const absent = { value: '', label: fallback === undefined ? placeholder : `default: ${placeholder}` };
    return <Select label={name} value={text} options={[absent, ...options]} onChange={onChange} className="min-w-28" />;
  }
  if ((kind === 'date' || kind === 'datetime') && !list) {
    return (
      <span className="flex items-start gap-2 *:first:w-40 *:first:flex-none">
        <DateInput
          label={name}
          value={text === '' ? undefined : (dateFrom(text) ?? text)}
          onChange={(date) => onChange(textOf(date))}
        />
        {fallback !== undefined && <span className="text-xs leading-7 text-faint">default: {placeholder}</span>}
      </span>
    );
  }
  const numeric = ['integer', 'decimal', 'float'].includes(kind) && !list;
  return (
    <Input
      mono
      aria-label={name}
      inputMode={numeric ? 'decimal' : undefined}
      title={list ? 'Several values, with commas between them' : undefined}
      placeholder={list && fallback === undefined ? 'a, b, …' : placeholder}
      value={text}
      onChange={(event) => onChange(event.target.value)}
      className={numeric ? 'w-24' : 'w-44'}
    />
  );
}
