import { Plus, X } from 'lucide-react';
import { COMPARISONS } from '@/db/base/syntax/operators';
import { useCatalog } from '../../../kit/api/use-catalog';
import { Word, WordSelect } from '../../../kit/ui/buttons';
import { IconButton } from '../../../kit/ui/icon-button';
import { MenuItem } from '../../../kit/ui/menu';
import { GroupControls, GroupRows } from '../condition-editor';
import { FieldPicker } from '../conditions/choices';
import { NameInput } from '../controls/name-input';
import { BOX, BuilderRow } from '../controls/row';
import { sourceOf, type Source } from '../state/fields';
import { aliasOf, type Join } from '../state/joins';
import type { Group } from '../state/tree';

interface JoinRowProps {
  join: Join;
  /** The model's columns and those of the earlier joins. */
  local: Source;
  onChange: (join: Join) => void;
  onRename: (alias: string) => void;
  onRemove: () => void;
}

const TYPES = [
  { value: 'inner', label: 'inner' },
  { value: 'left', label: 'left' },
] as const;
const SIGNS = COMPARISONS.map((sign) => ({ value: sign, label: sign }));

export function JoinRow({ join, local, onChange, onRename, onRemove }: JoinRowProps) {
  const foreign = sourceOf(useCatalog().byName.get(join.table));
  const inner = { source: foreign, group: join.where, onChange: (where: Group) => onChange({ ...join, where }) };
  const setKeys = (keys: Join['keys']) => onChange({ ...join, keys });
  const body = (
    <>
      {join.keys.map((key, index) => (
        <div key={index} className="flex flex-wrap items-center gap-1 pl-2">
          <Word>{index === 0 ? 'on' : 'and'}</Word>
          <FieldPicker
            label="Local key"
            source={local}
            value={key.local}
            focus={join.id}
            onChange={(name) => setKeys(join.keys.with(index, { ...key, local: name }))}
          />
          <WordSelect
            label="Join operator"
            options={SIGNS}
            value={join.operator}
            onChange={(operator) => onChange({ ...join, operator })}
          />
          <FieldPicker
            label="Foreign key"
            source={foreign}
            value={key.foreign}
            onChange={(name) => setKeys(join.keys.with(index, { ...key, foreign: name }))}
          />
          {index > 0 && (
            <IconButton
              size="sm"
              label="Remove this pair of columns"
              onClick={() => setKeys(join.keys.toSpliced(index, 1))}
            >
              <X />
            </IconButton>
          )}
        </div>
      ))}
      <GroupRows {...inner} />
    </>
  );
  const items = (
    <MenuItem icon={<Plus />} onSelect={() => setKeys([...join.keys, { local: '', foreign: '' }])}>
      Match another pair of columns
    </MenuItem>
  );
  return (
    <BuilderRow
      id={join.id}
      label={`Join ${aliasOf(join)}`}
      onRemove={onRemove}
      items={items}
      body={body}
      className={BOX}
    >
      <WordSelect
        label="Join type"
        options={TYPES}
        value={join.type}
        onChange={(type) => onChange({ ...join, type })}
      />
      <span className="truncate px-1 font-medium">{join.table}</span>
      <Word>as</Word>
      <NameInput
        label="Alias"
        placeholder={join.table}
        value={join.as}
        onChange={onRename}
        className="field-sizing-content max-w-40 min-w-16"
      />
      <GroupControls {...inner} />
    </BuilderRow>
  );
}
