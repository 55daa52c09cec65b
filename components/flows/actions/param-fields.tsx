import { useId, type ReactNode } from 'react';
import { useCatalog } from '../../kit/api/use-catalog';
import { Combobox } from '../../kit/ui/combobox';
import { Input } from '../../kit/ui/input';
import { Select } from '../../kit/ui/select';
import { Switch } from '../../kit/ui/switch';
import { ForeignKeyPicker } from '../../widgets/builder/foreign-key-picker';
import type { ListedAction } from './use-actions';
import type { ActionRun } from './use-run';

type Param = ListedAction['params'][number];

const FEW_CHOICES = 12;

function labelOf({ name, label }: Param): string {
  const words = name.replace(/(?<=[a-z\d])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`).replace(/[_-]+/g, ' ');
  return label ?? words.charAt(0).toUpperCase() + words.slice(1);
}

function rangeOf({ type, min, max }: Param): string | undefined {
  if (type === 'text' || (min === undefined && max === undefined)) return undefined;
  return min === undefined ? `up to ${max ?? ''}` : max === undefined ? `${min} or more` : `${min} to ${max}`;
}

export function Field({ label, optional, children }: { label: string; optional?: boolean; children: ReactNode }) {
  return (
    <div className="flex items-start gap-4">
      <div className="w-36 shrink-0 pt-1 font-medium break-words">
        {label} {optional && <span className="text-xs font-normal text-faint">optional</span>}
      </div>
      <div className="min-w-0 flex-1 space-y-1">{children}</div>
    </div>
  );
}

interface ControlProps {
  param: Param;
  value: string;
  onChange: (value: string) => void;
  invalid: boolean;
  describedBy: string;
}

function Control({ param, value, onChange, invalid, describedBy }: ControlProps) {
  const { type, options = [], optional } = param;
  const label = labelOf(param);
  const model = useCatalog().byName.get(param.model ?? '');
  if (type === 'boolean' && !optional) {
    return (
      <Switch checked={/^(?:true|1|yes)$/i.test(value)} onChange={(on) => onChange(String(on))} className="h-7">
        <span className="sr-only">{label}</span>
      </Switch>
    );
  }
  if (type === 'choice' || type === 'boolean') {
    const choices = (type === 'choice' ? options : ['true', 'false']).map((choice) => ({
      value: choice,
      label: choice,
    }));
    const blank = { value: '', label: choices.length === 0 ? 'There is none' : optional ? '—' : 'Choose…' };
    const props = {
      label,
      value,
      onChange,
      className: 'w-64',
      options: optional || value === '' ? [blank, ...choices] : choices,
    };
    return choices.length > FEW_CHOICES ? <Combobox {...props} /> : <Select {...props} />;
  }
  const [key] = model?.key ?? [];
  return (
    <div className="flex gap-2">
      <Input
        mono={type !== 'text'}
        type={type === 'date' ? 'date' : 'text'}
        aria-label={label}
        aria-invalid={invalid}
        aria-describedby={describedBy}
        placeholder={type === 'row' ? key : rangeOf(param)}
        value={value}
        onChange={(event) => onChange(event.target.value)}
        className={type === 'text' ? 'w-full' : 'w-36'}
      />
      {type === 'row' && model && key !== undefined && (
        <ForeignKeyPicker
          model={model}
          column={key}
          value={value || undefined}
          onPick={(picked) => onChange(String(picked))}
        />
      )}
    </div>
  );
}

/** A field for each of an action's parameters. */
export function ParamFields({ action, run }: { action: ListedAction; run: ActionRun }) {
  const id = useId();
  return action.params.map((param, index) => {
    const problem = run.problems.find((each) => each.param === param.name);
    return (
      <Field key={param.name} label={labelOf(param)} optional={param.optional}>
        <Control
          param={param}
          value={run.values.get(param.name) ?? ''}
          onChange={(value) => run.set(param.name, value)}
          invalid={problem !== undefined}
          describedBy={`${id}-${index}`}
        />
        <div id={`${id}-${index}`} className="text-xs empty:hidden">
          {problem && (
            <p role="alert" className="text-danger">
              {problem.message}
            </p>
          )}
          {param.description && <p className="text-faint">{param.description}</p>}
        </div>
      </Field>
    );
  });
}
