import { Plus } from 'lucide-react';
import { useState } from 'react';
import type { RelationSettings } from '@/db/model/catalog/relation-settings';
import type { Model } from '@/db/model/types/types';
import { useCatalog } from '../../kit/api/use-catalog';
import { Button } from '../../kit/ui/button';
import { Checkbox } from '../../kit/ui/checkbox';
import { Chip } from '../../kit/ui/chips';
import { Combobox } from '../../kit/ui/combobox';
import { Input } from '../../kit/ui/input';
import { Select } from '../../kit/ui/select';
import { Notice } from '../../kit/ui/states';
import { ConfigDialog } from './config-dialog';
import { columnOptions, Field, NameField, NamesField } from './fields';

type Key = 'foreignKey' | 'localKey' | 'ownerKey' | 'foreignPivotKey' | 'relatedPivotKey';
type Keys = Partial<Record<Key, [label: string, on: 'own' | 'target' | 'pivot']>>;

const DOWN: Keys = { foreignKey: ['Their column', 'target'], localKey: ['Points at', 'own'] };
const ACROSS: Keys = {
  foreignPivotKey: ['Pivot, to here', 'pivot'],
  relatedPivotKey: ['Pivot, to there', 'pivot'],
  localKey: ['Key here', 'own'],
  ownerKey: ['Key there', 'target'],
};

const FORMS = {
  belongsTo: {
    label: 'Belongs to',
    keys: { foreignKey: ['Column', 'own'], ownerKey: ['Points at', 'target'] } as Keys,
  },
  hasMany: { label: 'Has many', keys: DOWN },
  hasOne: { label: 'Has one', keys: DOWN },
  belongsToMany: { label: 'Belongs to many, by a pivot', keys: ACROSS },
  belongsToOne: { label: 'Belongs to one, by a pivot', keys: ACROSS },
  through: { label: 'Through other relations', keys: {} },
  morphMany: { label: 'Has many, polymorphic', keys: DOWN },
  morphTo: { label: 'Belongs to one of several models', keys: { foreignKey: ['Column', 'own'] } as Keys },
};
type Form = keyof typeof FORMS;
type Steps = NonNullable<RelationSettings['through']>;

const formOf = (settings: object) => (Object.keys(FORMS) as Form[]).find((form) => form in settings) ?? 'belongsTo';

/** Each step is chosen among the relations of the model that the steps before it lead to. */
function Path({ model, steps, onChange }: { model: Model; steps: Steps; onChange: (steps: Steps) => void }) {
  const { byName } = useCatalog();
  const nameOf = (step: Steps[number]) =>
    typeof step === 'string' ? step : ((step as RelationSettings)[formOf(step)] as string);
  const end = steps.reduce<Model | undefined>(
    (near, step) =>
      byName.get(
        typeof step === 'string' ? (near?.relations.find(({ name }) => name === step)?.model ?? '') : nameOf(step),
      ),
    model,
  );
  const options = (end?.relations ?? []).filter(({ branches, sameAs }) => !branches && !sameAs);
  return (
    <Field label="Path">
      {steps.map((step, index) => (
        <Chip key={index} name={nameOf(step)} onRemove={() => onChange(steps.slice(0, index))} />
      ))}
      <Combobox
        label="Next step"
        value={null}
        options={options.map(({ name, model: far }) => ({ value: name, hint: far }))}
        onChange={(step) => onChange([...steps, step])}
        trigger={
          <Button variant="ghost" size="sm">
            <Plus />
            Add a step
          </Button>
        }
      />
    </Field>
  );
}

interface RelationDialogProps {
  model: Model;
  /** Null to add one. */
  declared: { name: string; settings: RelationSettings } | null;
  onClose: () => void;
}

export function RelationDialog({ model, declared, onClose }: RelationDialogProps) {
  const { models, byName } = useCatalog();
  const [name, setName] = useState(declared?.name ?? '');
  const [form, setForm] = useState(formOf(declared?.settings ?? {}));
  const [settings, setSettings] = useState<RelationSettings>(declared?.settings ?? {});
  const set = (changes: RelationSettings) => setSettings({ ...settings, ...changes });
  const target = form === 'through' || form === 'morphTo' ? undefined : settings[form];
  const sides = { own: model, target: byName.get(target ?? ''), pivot: byName.get(settings.pivot ?? '') };
  const modelOptions = models.map((one) => ({ value: one.name }));
  const hasPivot = form === 'belongsToMany' || form === 'belongsToOne';
  const isComplete = name.trim() !== '' && (settings[form]?.length ?? 0) >= (form === 'through' ? 2 : 1);
  const text = (label: string, key: 'as' | 'relatedAs' | 'typeColumn', placeholder: string) => (
    <Field label={label}>
      <Input
        mono
        aria-label={label}
        placeholder={placeholder}
        className="w-64"
        value={settings[key] ?? ''}
        onChange={(event) => set({ [key]: event.target.value || undefined })}
      />
    </Field>
  );
  const isMorph = form === 'morphTo' || settings.as !== undefined || settings.relatedAs !== undefined;
  return (
    <ConfigDialog
      title={declared ? `Edit the relation ${name}` : 'Add a relation'}
      place={{ model: model.name, setting: 'relations', entry: declared?.name ?? name.trim() }}
      value={isComplete ? settings : undefined}
      removable={declared !== null}
      onClose={onClose}
    >
      {!declared && (
        <Field label="Name">
          <Input
            mono
            aria-label="Name"
            className="w-64"
            value={name}
            onChange={(event) => setName(event.target.value)}
          />
        </Field>
      )}
      <Field label="Kind">
        <Select
          label="Kind"
          className="w-64"
          value={form}
          options={Object.entries(FORMS).map(([value, { label }]) => ({ value: value as Form, label }))}
          onChange={(next) => {
            setForm(next);
            setSettings({});
          }}
        />
      </Field>
      {form === 'through' ? (
        <Path model={model} steps={settings.through ?? []} onChange={(through) => set({ through })} />
      ) : form === 'morphTo' ? (
        <NamesField
          label="Models"
          value={settings.morphTo}
          options={modelOptions}
          onChange={(morphTo) => set({ morphTo })}
        />
      ) : (
        <NameField label="Model" value={target} options={modelOptions} onChange={(picked) => set({ [form]: picked })} />
      )}
      {hasPivot && (
        <NameField
          label="Pivot"
          placeholder="Named after both"
          value={settings.pivot}
          options={modelOptions}
          onChange={(pivot) => set({ pivot })}
        />
      )}
      {(Object.entries(FORMS[form].keys) as [Key, NonNullable<Keys[Key]>][]).map(([key, [label, on]]) => (
        <NamesField
          key={key}
          label={label}
          placeholder="By convention"
          value={[settings[key] ?? []].flat()}
          options={columnOptions(sides[on])}
          onChange={(columns) => set({ [key]: columns.length > 1 ? columns : columns[0] })}
        />
      ))}
      {!['through', 'belongsTo', 'hasMany'].includes(form) && text('Polymorphic as', 'as', 'owner, for owner_type')}
      {hasPivot && text('Far side as', 'relatedAs', 'Where the far side has a type')}
      {isMorph && text('Type column', 'typeColumn', 'By convention')}
      <Field label="">
        <Checkbox checked={settings.withTrashed ?? false} onChange={(on) => set({ withTrashed: on || undefined })}>
          {form === 'through' ? 'Pass through trashed rows' : 'Include trashed rows'}
        </Checkbox>
      </Field>
      {!declared && model.relations.some((other) => other.name === name.trim()) && (
        <Notice tone="warning">This replaces the relation of that name.</Notice>
      )}
    </ConfigDialog>
  );
}
