import { useState, type ReactNode } from 'react';
import type { Column, Model } from '@/db/model/types/types';
import { readError } from '../../kit/api/read-error';
import { useCatalog } from '../../kit/api/use-catalog';
import { useNavigate } from '../../kit/navigation/use-navigate';
import { Button } from '../../kit/ui/button';
import { Checkbox } from '../../kit/ui/checkbox';
import { Combobox } from '../../kit/ui/combobox';
import { Dialog } from '../../kit/ui/dialog';
import { Segmented } from '../../kit/ui/segmented';
import { Notice } from '../../kit/ui/states';
import { conditionsOf } from '../../widgets/builder/condition-dialog';
import { ConditionEditor } from '../../widgets/builder/condition-editor';
import { readJson, type JsonObject } from '../../widgets/builder/state/document';
import { modelsAlong, sourceOf, type Models } from '../../widgets/builder/state/fields';
import { readTree } from '../../widgets/builder/state/read-tree';
import { newGroup } from '../../widgets/builder/state/tree';
import { maintenanceUrl } from './maintenance-url';
import { useCacheSettings } from './use-cache-settings';
import type { CacheItem, HealthControls } from './use-health';

const KINDS = [
  { value: 'count', label: 'Count' },
  { value: 'sum', label: 'Sum' },
] as const;
const BLANK = { model: '', column: '', relation: '', sum: null as string | null, withTrashed: false };

const isNumber = ({ kind, flag }: Column) => ['integer', 'decimal', 'float'].includes(kind) && !flag;
const optionOf = ({ name, type }: Column) => ({ value: name, hint: type });
const toMany = (model?: Model) => model?.relations.filter(({ many, branches }) => many && !branches) ?? [];

/** Numbers that neither identify a row nor point at one. */
function amountsOf(model?: Model): Column[] {
  const pointers = model?.relations.flatMap(({ hops }) => hops[0].from) ?? [];
  return model?.columns.filter((each) => isNumber(each) && ![...model.key, ...pointers].includes(each.name)) ?? [];
}

/** A model's children, then theirs. */
function pathsOf(model: Model | undefined, models: Models) {
  const own = toMany(model);
  const further = own.flatMap(({ name, model: child }) =>
    toMany(models.get(child)).map((next) => ({ value: `${name}.${next.name}`, hint: 'through' })),
  );
  return [...own.map(({ name, kind }) => ({ value: name, hint: kind })), ...further];
}

function Field({ label, children }: { label: string; children: ReactNode }) {
  return (
    <div className="flex items-start gap-2">
      <span className="w-20 shrink-0 leading-7 text-muted">{label}</span>
      {children}
    </div>
  );
}

interface CacheDialogProps {
  /** Null to add one. */
  cache: CacheItem | null;
  controls: HealthControls;
  onClose: () => void;
}

export function CacheDialog({ cache, controls, onClose }: CacheDialogProps) {
  const navigate = useNavigate();
  const { models, byName } = useCatalog();
  const { confirm, dismiss } = useCacheSettings(controls);
  const [form, setForm] = useState<typeof BLANK>(cache ?? BLANK);
  const [group, setGroup] = useState(() => readTree(readJson(cache?.where ?? '{}') as JsonObject));
  const { model: name, column, relation, sum, withTrashed } = form;
  const model = byName.get(name);
  const along = relation ? modelsAlong(model, relation, byName).slice(1) : [];
  const child = along.at(-1);
  const where = conditionsOf(group);
  const ready = column !== '' && relation !== '' && sum !== '' && where !== null;

  /** The summed column and the condition belong to the children, and go when those change. */
  function moveTo(changes: Partial<typeof BLANK>) {
    setForm({ ...form, sum: sum === null ? null : '', ...changes });
    setGroup(newGroup());
  }
  function save() {
    const onSuccess = () => {
      navigate(maintenanceUrl({ chore: 'caches', cache: `${name}.${column}` }));
      onClose();
    };
    if (where !== null) confirm.mutate({ model: name, column, relation, sum, where, withTrashed }, { onSuccess });
  }

  const footer = (
    <>
      {cache?.confirmed && (
        <Button
          variant="danger"
          onClick={() => dismiss.mutate({ model: name, column, dismissed: false }, { onSuccess: onClose })}
        >
          Remove
        </Button>
      )}
      <span className="flex-1 text-xs text-faint">This writes rowsmith.json, and no row.</span>
      <Button onClick={onClose}>Cancel</Button>
      <Button variant="primary" disabled={!ready || confirm.isPending} onClick={save}>
        {cache?.confirmed ? 'Save' : 'Confirm'}
      </Button>
    </>
  );
  const holders = models.filter((each) => !each.readOnly && toMany(each).length > 0);
  const free = amountsOf(model).filter(
    (each) => each.generated === undefined && !model?.caches.some((other) => other.column === each.name),
  );
  return (
    <Dialog wide title={cache ? 'Edit the cache' : 'Add a cache'} description={cache?.name} {...{ onClose, footer }}>
      <div className="space-y-3 overflow-y-auto p-4">
        {!cache && (
          <Field label="Kept in">
            <Combobox
              label="Model"
              placeholder="Model"
              className="w-56"
              value={name || null}
              options={holders.map((each) => ({ value: each.name }))}
              onChange={(picked) => moveTo({ ...BLANK, model: picked })}
            />
            <Combobox
              label="Column"
              placeholder="Column"
              className="w-56"
              value={column || null}
              options={free.map(optionOf)}
              onChange={(picked) => setForm({ ...form, column: picked })}
            />
          </Field>
        )}
        <Field label="Children">
          <Combobox
            label="Relation"
            placeholder="Relation"
            className="w-56"
            value={relation || null}
            options={pathsOf(model, byName)}
            onChange={(picked) => picked !== relation && moveTo({ relation: picked })}
          />
          {(withTrashed || along.some((each) => each?.softDelete)) && (
            <Checkbox
              className="ml-2 h-7"
              checked={withTrashed}
              onChange={(on) => setForm({ ...form, withTrashed: on })}
            >
              Trashed ones count too
            </Checkbox>
          )}
        </Field>
        <Field label="Holds their">
          <Segmented
            label="Holds"
            value={sum === null ? 'count' : 'sum'}
            options={KINDS}
            onChange={(kind) => setForm({ ...form, sum: kind === 'sum' ? '' : null })}
          />
          {sum !== null && (
            <Combobox
              label="Summed column"
              placeholder="Column"
              className="w-56"
              value={sum || null}
              options={amountsOf(child).map(optionOf)}
              onChange={(picked) => setForm({ ...form, sum: picked })}
            />
          )}
        </Field>
        {child && (
          <div className="rounded-lg border bg-subtle p-2">
            <ConditionEditor source={sourceOf(child)} group={group} onChange={setGroup} />
          </div>
        )}
        {confirm.error && <Notice>{readError(confirm.error).message}</Notice>}
      </div>
    </Dialog>
  );
}
