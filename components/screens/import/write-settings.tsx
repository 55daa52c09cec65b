import { Plus, X } from 'lucide-react';
import type { Model } from '@/db/model/types/types';
import { Button } from '../../kit/ui/button';
import { Checkbox } from '../../kit/ui/checkbox';
import { Combobox } from '../../kit/ui/combobox';
import { IconButton } from '../../kit/ui/icon-button';
import { Segmented } from '../../kit/ui/segmented';
import { Select } from '../../kit/ui/select';
import { LateInput, Setting } from './controls';
import { filledColumns, usableKeys, type Inspection, type Options } from './request';

const MODES = [
  { value: 'upsert', label: 'Upsert' },
  { value: 'insert', label: 'Insert only' },
  { value: 'ignore', label: 'Ignore existing' },
  { value: 'update', label: 'Update only' },
] as const;

interface WriteSettingsProps {
  model: Model;
  inspection: Inspection;
  options: Options;
  matchedOn: string[];
  onChange: (options: Options) => void;
}

export function WriteSettings({ model, inspection, options, matchedOn, onChange }: WriteSettingsProps) {
  const { mode = 'upsert', onUpdate = {} } = options;
  const keys = usableKeys(inspection);
  const writable = model.columns.filter(({ generated, name }) => generated === undefined && !matchedOn.includes(name));
  const updatable = writable.map(({ name }) => name).filter((name) => filledColumns(inspection).includes(name));
  const updated = options.update ?? updatable.filter((name) => !model.key.includes(name));
  const updates = keys.length > 0 && (mode === 'upsert' || mode === 'update');
  const fix = (name: string, value: string | null) => onChange({ onUpdate: { ...onUpdate, [name]: value } });
  const unfix = (name: string) =>
    onChange({ onUpdate: Object.fromEntries(Object.entries(onUpdate).filter(([other]) => other !== name)) });
  return (
    <div className="flex flex-wrap gap-x-5 gap-y-2">
      <Segmented label="Mode" value={mode} options={MODES} onChange={(next) => onChange({ mode: next })} />
      {keys.length > 0 && (
        <Setting name="Match on">
          <Select
            label="Match on"
            value={JSON.stringify(matchedOn)}
            options={keys.map((key) => ({ value: JSON.stringify(key), label: key.join(' + ') }))}
            onChange={(key) => onChange({ key: JSON.parse(key) as string[] })}
          />
        </Setting>
      )}
      {updates && (
        <Setting name="Update">
          <Combobox
            label="Columns to update"
            placeholder="No column"
            value={updated}
            options={updatable.map((value) => ({ value }))}
            onChange={(name) =>
              onChange({
                update: updated.includes(name) ? updated.filter((other) => other !== name) : [...updated, name],
              })
            }
            className="w-56"
          />
          <Combobox
            label="Column to set on update"
            value={null}
            options={writable
              .filter(({ name }) => !Object.hasOwn(onUpdate, name))
              .map(({ name, type }) => ({ value: name, hint: type }))}
            onChange={(name) => fix(name, '')}
            trigger={
              <Button variant="ghost">
                <Plus /> Fixed value
              </Button>
            }
          />
        </Setting>
      )}
      {updates &&
        Object.entries(onUpdate).map(([name, value]) => (
          <Setting key={name} name={`On update, ${name} =`}>
            <LateInput
              aria-label={`On update, ${name}`}
              disabled={value === null}
              value={value ?? ''}
              onCommit={(text) => fix(name, text)}
              className="w-36"
            />
            {writable.some((column) => column.name === name && column.nullable) && (
              <Checkbox
                checked={value === null}
                onChange={(isNull) => fix(name, isNull ? null : '')}
                className="text-xs"
              >
                NULL
              </Checkbox>
            )}
            <IconButton label={`Do not set ${name}`} size="sm" onClick={() => unfix(name)}>
              <X />
            </IconButton>
          </Setting>
        ))}
    </div>
  );
}
