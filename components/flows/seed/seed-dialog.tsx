import { Dices, X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { DEFAULT_COUNT, MAX_COUNT, MAX_SEED } from '@/db/base/values/seed-limits';
import type { Value } from '@/db/base/values/types';
import type { Model, Relation } from '@/db/model/types/types';
import { useTRPCClient } from '../../kit/api/trpc';
import { AddButton } from '../../kit/ui/buttons';
import { Combobox } from '../../kit/ui/combobox';
import { Dialog } from '../../kit/ui/dialog';
import { formatCount } from '../../kit/ui/format';
import { IconButton } from '../../kit/ui/icon-button';
import { Input } from '../../kit/ui/input';
import { Segmented } from '../../kit/ui/segmented';
import { TypeIcon } from '../../kit/ui/type-icon';
import { ValueField } from '../editing/editors/value-field';
import { ReviewButtons } from '../review/review-buttons';
import { useReview } from '../review/use-review';

const SOURCES = [
  { value: 'existing', label: 'Existing' },
  { value: 'one', label: 'One' },
  { value: 'new', label: 'New' },
] as const;

const isWithin = (text: string, least: number, most: number) => /^\d+$/.test(text) && +text >= least && +text <= most;

function Line({ label, children }: { label: string; children: ReactNode }) {
  return (
    <div className="flex min-h-7 items-center gap-2">
      <span title={label} className="w-28 shrink-0 truncate text-muted">
        {label}
      </span>
      {children}
    </div>
  );
}

/** Asks how many rows, and with which parents. It stays open under the review, so that Back loses nothing. */
export function SeedDialog({ model, onClose }: { model: Model; onClose: () => void }) {
  const { definitions } = useTRPCClient();
  const review = useReview();
  const [count, setCount] = useState(String(DEFAULT_COUNT));
  const [seed, setSeed] = useState('1');
  const [create, setCreate] = useState<string[]>([]);
  /** Undefined until a value is chosen. */
  const [fixed, setFixed] = useState<ReadonlyMap<string, Value | undefined>>(new Map());

  const parents = model.relations.filter(({ kind, sameAs }) => kind === 'belongsTo' && sameAs === undefined);
  const linked = parents.flatMap(({ hops }) => hops[0].from);
  const others = model.columns.filter(({ name, generated }) => generated === undefined && !linked.includes(name));
  const without = (names: string[]) => [...fixed].filter(([name]) => !names.includes(name));
  const given = [...fixed].flatMap(([name, value]) => (value === undefined ? [] : [[name, value] as const]));
  const [countFits, seedFits] = [isWithin(count, 1, MAX_COUNT), isWithin(seed, 0, MAX_SEED)];
  const ready = countFits && seedFits && given.length === fixed.size;

  const sourceOf = ({ name, hops }: Relation) =>
    create.includes(name) ? 'new' : hops[0].from.every((column) => fixed.has(column)) ? 'one' : 'existing';

  function choose({ name, hops: [{ from }] }: Relation, source: ReturnType<typeof sourceOf>) {
    setCreate([...create.filter((other) => other !== name), ...(source === 'new' ? [name] : [])]);
    setFixed(
      new Map([...without(from), ...(source === 'one' ? from.map((column) => [column, undefined] as const) : [])]),
    );
  }

  function submit() {
    const request = { model: model.name, count: +count, seed: +seed, set: Object.fromEntries(given), create };
    if (ready) review({ plan: () => definitions.seed.mutate(request), onApplied: onClose });
  }

  const field = (name: string) => {
    const column = model.columns.find((candidate) => candidate.name === name);
    return (
      column && (
        <ValueField
          key={name}
          {...{ model, column }}
          label={`Every ${name}`}
          value={fixed.get(name)}
          placeholder="Choose…"
          onChange={(input) =>
            setFixed(typeof input === 'object' && input ? new Map(without([name])) : new Map(fixed).set(name, input))
          }
          className="min-w-0 flex-1"
        />
      )
    );
  };
  const numberField = (
    label: string,
    value: string,
    fits: boolean,
    onChange: (text: string) => void,
    autoFocus = false,
  ) => (
    <Input
      mono
      aria-label={label}
      aria-invalid={!fits}
      autoFocus={autoFocus}
      inputMode="numeric"
      className="w-28"
      value={value}
      onChange={(event) => onChange(event.target.value.trim())}
      onKeyDown={(event) => event.key === 'Enter' && submit()}
    />
  );

  return (
    <Dialog
      title="Add sample rows"
      description={model.name}
      onClose={onClose}
      footer={<ReviewButtons ready={ready} onReview={submit} onClose={onClose} />}
    >
      <div className="space-y-2 overflow-y-auto p-4">
        <Line label="Rows">
          {numberField('Rows', count, countFits, setCount, true)}
          {!countFits && <span className="text-xs text-danger">Give a number from 1 to {formatCount(MAX_COUNT)}.</span>}
        </Line>
        <Line label="Seed">
          {numberField('Seed', seed, seedFits, setSeed)}
          <IconButton label="Pick another seed" onClick={() => setSeed(String(Math.floor(Math.random() * 1e6)))}>
            <Dices />
          </IconButton>
          <span className={`text-xs ${seedFits ? 'text-faint' : 'text-danger'}`}>
            {seedFits ? 'The same number gives the same rows.' : `Give a number from 0 to ${formatCount(MAX_SEED)}.`}
          </span>
        </Line>
        {parents.length > 0 && <h3 className="pt-2 text-xs font-medium text-faint">Parents</h3>}
        {parents.map((relation) => (
          <Line key={relation.name} label={relation.name}>
            <Segmented
              label={`Parent ${relation.name}`}
              options={SOURCES}
              value={sourceOf(relation)}
              onChange={(source) => choose(relation, source)}
            />
            {sourceOf(relation) === 'one' ? (
              relation.hops[0].from.map(field)
            ) : (
              <span className="truncate text-xs text-faint">
                {sourceOf(relation) === 'new'
                  ? `Each row gets a new one in ${relation.model}.`
                  : `Any of ${relation.model}.`}
              </span>
            )}
          </Line>
        ))}
        <h3 className="pt-2 text-xs font-medium text-faint">The same in every row</h3>
        {others
          .filter(({ name }) => fixed.has(name))
          .map(({ name }) => (
            <Line key={name} label={name}>
              {field(name)}
              <IconButton label={`Make up ${name}`} onClick={() => setFixed(new Map(without([name])))}>
                <X />
              </IconButton>
            </Line>
          ))}
        <Combobox
          label="Column to set"
          value={null}
          options={others
            .filter(({ name }) => !fixed.has(name))
            .map(({ name, kind, type }) => ({ value: name, hint: type, icon: <TypeIcon kind={kind} /> }))}
          onChange={(name) => setFixed(new Map(fixed).set(name, undefined))}
          trigger={<AddButton>Set a column</AddButton>}
        />
      </div>
    </Dialog>
  );
}
