import { X } from 'lucide-react';
import { useEffect, useRef, useState } from 'react';
import { IconButton } from '../../../kit/ui/icon-button';
import { SearchInput } from '../../../kit/ui/input';
import { Select } from '../../../kit/ui/select';
import { formatTime } from '../labels';
import { optionsOf, SOURCE_CHOICES, STATUS_CHOICES, type ChangeView, type TracesView } from '../view';

const TYPING_PAUSE_MS = 200;
const DURATIONS = ['10', '100', '500', '1000', '5000'];

function TextFilter({ text, change }: { text: string; change: ChangeView }) {
  // What is typed shows at once, and reaches the URL after a pause.
  const [typed, setTyped] = useState<string | null>(null);
  if (typed === text) setTyped(null);
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined);
  useEffect(() => () => clearTimeout(timer.current), []);
  return (
    <SearchInput
      label="Search names, SQL and errors"
      maxLength={1000}
      className="min-w-0 flex-1"
      value={typed ?? text}
      onChange={({ target: { value } }) => {
        setTyped(value);
        clearTimeout(timer.current);
        timer.current = setTimeout(() => change({ text: value }, { replace: true }), TYPING_PAUSE_MS);
      }}
    />
  );
}

export function Filters({ view, change }: { view: TracesView; change: ChangeView }) {
  const durations = [...new Set(['', ...DURATIONS, view.over])].map((value) => {
    return { value, label: value ? `≥ ${formatTime(Number(value))}` : 'Any time' };
  });
  return (
    <div className="flex flex-col gap-1.5 border-b p-2">
      <TextFilter text={view.text} change={change} />
      <div className="flex gap-1.5 *:min-w-0 *:flex-auto [&_select]:pr-5 [&_select]:pl-1.5 [&_select]:text-xs">
        <Select
          label="Source"
          className="w-26"
          value={view.source}
          options={optionsOf(SOURCE_CHOICES)}
          onChange={(source) => change({ source })}
        />
        <Select
          label="Status"
          className="w-24"
          value={view.status}
          options={optionsOf(STATUS_CHOICES)}
          onChange={(status) => change({ status })}
        />
        <Select
          label="Duration"
          className="w-22"
          value={view.over}
          options={durations}
          onChange={(over) => change({ over })}
        />
      </div>
      {view.shape && (
        <div className="flex items-center gap-1 rounded-md bg-accent-soft pl-2 text-accent">
          <span title={view.shape} className="flex-1 truncate font-mono text-xs">
            {view.shape}
          </span>
          <IconButton size="sm" label="Show traces without this statement too" onClick={() => change({ shape: '' })}>
            <X />
          </IconButton>
        </div>
      )}
    </div>
  );
}
