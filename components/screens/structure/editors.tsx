import { useState, type ReactNode } from 'react';
import type { ModelSettings } from '@/db/model/catalog/config';
import type { Model, RelationKind } from '@/db/model/types/types';
import { Checkbox } from '../../kit/ui/checkbox';
import { Combobox } from '../../kit/ui/combobox';
import { Input } from '../../kit/ui/input';
import { Segmented } from '../../kit/ui/segmented';
import { columnOptions, Field, NameField, NamesField, Pairs } from './fields';

export interface EditorProps<T> {
  model: Model;
  value: T | undefined;
  /** Undefined for a value that is not complete yet. */
  onChange: (value: T | undefined) => void;
}

/** The form of one setting. */
export type Editor<T> = (props: EditorProps<T>) => ReactNode;

type Of<Name extends keyof ModelSettings> = EditorProps<NonNullable<ModelSettings[Name]>>;

const CHILDREN: RelationKind[] = ['hasMany', 'hasOne', 'morphMany', 'belongsToMany', 'belongsToOne'];

const relationOptions = ({ relations }: Model, kinds: RelationKind[]) =>
  relations
    .filter(({ kind, constraint, sameAs }) => kinds.includes(kind) && !constraint && !sameAs)
    .map(({ name, kind }) => ({ value: name, hint: kind }));

export function ColumnEditor({ model, value, onChange }: EditorProps<string>) {
  return <NameField label="Column" options={columnOptions(model)} {...{ value, onChange }} />;
}

/** `false` switches off what an earlier layer gave. */
export function ColumnOrNoneEditor({ model, value, onChange }: EditorProps<string | false>) {
  return (
    <>
      {value !== false && <ColumnEditor {...{ model, value, onChange }} />}
      <Field label="">
        <Checkbox checked={value === false} onChange={(none) => onChange(none ? false : undefined)}>
          None, whatever the names or the application say
        </Checkbox>
      </Field>
    </>
  );
}

export function ColumnsEditor({ model, value, onChange }: EditorProps<string[]>) {
  return <NamesField label="Columns" options={columnOptions(model)} {...{ value, onChange }} />;
}

export function TextEditor({ value = '', onChange }: EditorProps<string>) {
  return (
    <Field label="Text">
      <Input
        mono
        aria-label="Text"
        className="flex-1"
        value={value}
        onChange={({ target }) => onChange(target.value || undefined)}
      />
    </Field>
  );
}

export function DaysEditor({ value, onChange }: EditorProps<number>) {
  return (
    <Field label="Days">
      <Input
        type="number"
        min={0}
        aria-label="Days"
        className="w-24"
        value={value ?? ''}
        onChange={({ target }) => onChange(target.value === '' ? undefined : target.valueAsNumber)}
      />
    </Field>
  );
}

export function SwitchEditor({ value, onChange }: EditorProps<boolean>) {
  const options = [
    { value: 'on', label: 'On' },
    { value: 'off', label: 'Off' },
  ];
  const chosen = value === undefined ? '' : value ? 'on' : 'off';
  return <Segmented label="State" value={chosen} options={options} onChange={(next) => onChange(next === 'on')} />;
}

export function LabelEditor({ model, value, onChange }: Of<'label'>) {
  const [form, setForm] = useState(typeof value === 'string' && /\{[{%]/.test(value) ? 'template' : 'columns');
  const options = [
    { value: 'columns', label: 'Columns' },
    { value: 'template', label: 'Template' },
  ];
  const columns = [value ?? []].flat();
  function choose(next: string) {
    setForm(next);
    onChange(next === 'template' ? columns.map((name) => `{{ ${name} }}`).join(' ') || undefined : undefined);
  }
  return (
    <>
      <Segmented label="Made from" value={form} options={options} onChange={choose} />
      {form === 'template' ? (
        <TextEditor value={columns[0]} {...{ model, onChange }} />
      ) : (
        <ColumnsEditor
          model={model}
          value={columns}
          onChange={(next) => onChange(next?.length === 1 ? next[0] : next)}
        />
      )}
    </>
  );
}

export function SlugEditor({ model, value, onChange }: Of<'slug'>) {
  const [slug, setSlug] = useState<Partial<NonNullable<typeof value>>>(value ?? {});
  function change(next: typeof slug) {
    setSlug(next);
    onChange(next.from === undefined ? undefined : { from: next.from, ...next });
  }
  const options = columnOptions(model);
  return (
    <>
      <NameField label="Made from" value={slug.from} options={options} onChange={(from) => change({ ...slug, from })} />
      <NameField
        label="Kept in"
        placeholder="slug"
        value={slug.column}
        options={options}
        onChange={(column) => change({ ...slug, column })}
      />
      <Field label="">
        <Checkbox
          checked={slug.regenerate ?? false}
          onChange={(on) => change({ ...slug, regenerate: on || undefined })}
        >
          Make it again when its source changes
        </Checkbox>
      </Field>
    </>
  );
}

export function ViewsEditor({ model, value = {}, onChange }: Of<'views'>) {
  const computed = Object.keys(model.computed).map((name) => ({ value: name, hint: 'computed' }));
  return (['list', 'show', 'create', 'edit'] as const).map((view, index) => (
    <NamesField
      key={view}
      label={['Grid', 'Record', 'New row', 'Edit form'][index] ?? view}
      placeholder="All columns"
      value={value[view]}
      options={[...columnOptions(model), ...(view === 'list' || view === 'show' ? computed : [])]}
      onChange={(names) => onChange({ ...value, [view]: names.length > 0 ? names : undefined })}
    />
  ));
}

export function TouchesEditor({ model, value, onChange }: EditorProps<string[]>) {
  const options = relationOptions(model, ['belongsTo', 'morphTo', 'belongsToMany', 'belongsToOne', 'belongsToThrough']);
  return <NamesField label="Relations" {...{ value, options, onChange }} />;
}

export function ChildrenEditor({ model, value, onChange }: EditorProps<string[]>) {
  return <NamesField label="Relations" options={relationOptions(model, CHILDREN)} {...{ value, onChange }} />;
}

export function CascadeEditor({ model, value, onChange }: Of<'cascadeDelete'>) {
  return (
    <>
      {value !== 'auto' && <ChildrenEditor {...{ model, value, onChange }} />}
      <Field label="">
        <Checkbox checked={value === 'auto'} onChange={(auto) => onChange(auto ? 'auto' : [])}>
          All children that are not merely inferred from names
        </Checkbox>
      </Field>
    </>
  );
}

/** New names, each for a choice among `targets`, or without those for a text. */
function NamesEditor({
  value,
  onChange,
  targets,
  title,
}: EditorProps<Record<string, string>> & { title: string; targets?: string[] }) {
  return (
    <Pairs blank="" {...{ value, onChange }}>
      {([name, target], change, line) => (
        <>
          <Input
            mono
            aria-label={`Name ${line}`}
            placeholder="Name"
            className="w-44"
            value={name}
            onChange={(event) => change([event.target.value, target])}
          />
          {targets ? (
            <Combobox
              label={`${title} ${line}`}
              placeholder={title}
              className="min-w-0 flex-1"
              value={target || null}
              options={targets.map((one) => ({ value: one }))}
              onChange={(picked) => change([name, picked])}
            />
          ) : (
            <Input
              mono
              aria-label={`${title} ${line}`}
              placeholder={title}
              className="min-w-0 flex-1"
              value={target}
              onChange={(event) => change([name, event.target.value])}
            />
          )}
        </>
      )}
    </Pairs>
  );
}

const namesOf = ({ columns }: Model) => columns.map(({ name }) => name);

export const AliasesEditor = (props: Of<'aliases'>) => (
  <NamesEditor {...props} title="Column" targets={namesOf(props.model)} />
);

export function DeprecatedEditor(props: Of<'deprecated'>) {
  const targets = new Set([...namesOf(props.model), ...Object.keys(props.model.otherNames)]);
  return <NamesEditor {...props} title="Now called" targets={[...targets]} />;
}

export const ComputedEditor = (props: Of<'computed'>) => <NamesEditor {...props} title="Template" />;
