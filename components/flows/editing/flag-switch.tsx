import type { GridValue, RowKey } from '@/db/base/values/grid-types';
import type { Flag } from '@/db/model/types/display';
import { Switch } from '../../kit/ui/switch';
import { FLAG_WORDS, isOn, useToggle } from './use-flags';

interface FlagSwitchProps {
  model: string;
  flag: Flag;
  rowKey: RowKey;
  value: GridValue | undefined;
  /** In a cell it goes without its word, and the grid's keys pass it by. */
  inCell?: boolean;
}

export function FlagSwitch({ model, flag, rowKey, value, inCell }: FlagSwitchProps) {
  const toggle = useToggle(model);
  const [words, on] = [FLAG_WORDS[flag.kind], isOn(flag, value)];
  return (
    <Switch
      checked={on}
      onChange={(next) => toggle(flag, rowKey, next)}
      title={on ? words.off : words.on}
      {...(inCell
        ? { 'aria-label': words.state, tabIndex: -1, className: 'shrink-0 in-[.justify-end]:mr-auto' }
        : { className: 'mx-2' })}
    >
      {!inCell && words.state}
    </Switch>
  );
}
