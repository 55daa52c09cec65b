import type { ModelSettings } from '@/db/model/catalog/config';
import { Combobox } from '../../kit/ui/combobox';
import { Input } from '../../kit/ui/input';
import { Select } from '../../kit/ui/select';
import type { EditorProps } from './editors';
import { columnOptions, Pairs } from './fields';

type Casts = NonNullable<ModelSettings['casts']>;
type Cast = Casts[string];

const KINDS: Record<string, { label: string; first: Cast }> = {
  money: { label: 'Money', first: { money: 'EUR' } },
  decimal: { label: 'Exact decimal', first: { decimal: 2 } },
  time: { label: 'Time of day', first: 'time' },
  boolean: { label: 'Boolean', first: 'boolean' },
  json: { label: 'JSON', first: 'json' },
  html: { label: 'HTML', first: 'html' },
  plugin: { label: "A plugin's", first: '' },
  none: { label: 'None', first: false },
};
const OPTIONS = Object.entries(KINDS).map(([value, { label }]) => ({ value, label }));

function kindOf(cast: Cast): string {
  if (typeof cast === 'object') return 'money' in cast ? 'money' : 'decimal';
  return Object.keys(KINDS).find((kind) => KINDS[kind]?.first === cast) ?? 'plugin';
}

function Argument({ cast, line, onChange }: { cast: Cast; line: number; onChange: (cast: Cast) => void }) {
  const field = (label: string, value: string | number, read: (text: string) => Cast) => (
    <Input
      mono
      type={typeof value === 'number' ? 'number' : 'text'}
      aria-label={`${label} ${line}`}
      title={label}
      placeholder={label}
      className="w-24"
      value={value}
      onChange={({ target }) => onChange(read(target.value))}
    />
  );
  if (typeof cast !== 'object') return kindOf(cast) === 'plugin' ? field('Name', cast || '', (name) => name) : null;
  return 'money' in cast
    ? field('Currency', cast.money, (code) => ({ money: code.toUpperCase() }))
    : field('Places', cast.decimal, (places) => ({ decimal: Number(places) }));
}

export function CastsEditor({ model, value, onChange }: EditorProps<Casts>) {
  return (
    <Pairs<Cast> blank={{ money: 'EUR' }} {...{ value, onChange }}>
      {([column, cast], change, line) => (
        <>
          <Combobox
            label={`Column ${line}`}
            placeholder="Column"
            className="min-w-0 flex-1"
            value={column || null}
            options={columnOptions(model)}
            onChange={(picked) => change([picked, cast])}
          />
          <Select
            label={`Cast ${line}`}
            className="w-36"
            value={kindOf(cast)}
            options={OPTIONS}
            onChange={(kind) => change([column, KINDS[kind]?.first ?? false])}
          />
          <Argument cast={cast} line={line} onChange={(next) => change([column, next])} />
        </>
      )}
    </Pairs>
  );
}
