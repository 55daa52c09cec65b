import { Fingerprint } from 'lucide-react';
import { AddButton } from '../../../kit/ui/buttons';
import { Chips } from '../../../kit/ui/chips';
import { aggregateChoices, fieldChoices, periodChoices, type Action } from '../conditions/choices';
import { NameInput } from '../controls/name-input';
import { Picker } from '../controls/picker';
import { followingRename } from '../state/renames';
import { groupsFor, nameOf, writeNames, writeSelect, type Selected } from '../state/selection';
import type { ClauseProps } from './clause';

export function SelectClause({ form, outline, edit, fresh }: ClauseProps) {
  const items = outline.select ?? [];
  const { fields } = outline.rows;

  /** What named an alias that is now gone or different names its replacement. */
  const change = (next: Selected[], old?: Selected, replacement?: Selected) => {
    const follow =
      old && replacement ? followingRename(form, (name) => (name === old.alias ? nameOf(replacement) : name)) : {};
    edit({ ...follow, keys: { ...follow.keys, __select: writeSelect(next) } });
  };
  const keep = (next: Selected[]) => {
    const gone = items.find((item) => !next.includes(item));
    change(next, gone, gone && { ...gone, alias: '' });
  };
  const toggle: Action = (expression) => {
    const checked = items.some((item) => item.expression === expression);
    const added = { expression, alias: '' };
    const next = expression.startsWith('DISTINCT ') ? [added, ...items] : [...items, added];
    const grouping = outline.groups && { __groupBy: writeNames(groupsFor(next, outline.groups)) };
    return {
      checked,
      onPick: () =>
        checked
          ? keep(items.filter((item) => item.expression !== expression))
          : edit({ keys: { __select: writeSelect(next), ...grouping } }),
    };
  };
  const choices = () => [
    ...fieldChoices(fields, toggle),
    ...aggregateChoices(fields, toggle),
    ...periodChoices(fields, toggle),
    {
      label: 'Distinct values of',
      section: 'More',
      icon: <Fingerprint />,
      next: () => fieldChoices(fields, (name) => toggle(`DISTINCT ${name}`)),
    },
  ];
  return (
    <>
      <Chips items={items} nameOf={(item) => item.expression} onChange={keep}>
        {(item, index) => (
          <>
            <span className="truncate">{item.expression}</span>
            {item.alias && <span className="pl-1.5 text-faint">as</span>}
            <NameInput
              label={`Name for ${item.expression}`}
              placeholder="as…"
              value={item.alias}
              onChange={(alias) => change(items.with(index, { ...item, alias }), item, { ...item, alias })}
              className="ml-0.5 field-sizing-content h-[18px]! rounded-sm! border-0! bg-transparent! px-1! text-accent! shadow-none! hover:bg-surface! focus:min-w-16 focus:bg-surface!"
            />
          </>
        )}
      </Chips>
      <Picker
        multiple
        label="Columns"
        defaultOpen={fresh}
        choices={choices}
        trigger={<AddButton aria-label="Add column" />}
      />
    </>
  );
}

export function GroupClause({ outline, edit, fresh }: ClauseProps) {
  const groups = outline.groups ?? [];
  const { select, rows } = outline;
  const isShown = (name: string) => select?.some((item) => item.expression === name || item.alias === name) ?? true;

  // Groups are of little use unseen, so the selection follows them.
  const add: Action = (name) => ({
    checked: groups.includes(name),
    onPick: () => {
      if (groups.includes(name)) return;
      const shown = select?.length ? select : [{ expression: 'COUNT(*)', alias: 'count' }];
      const next = shown.toSpliced(groups.filter(isShown).length, 0, { expression: name, alias: '' });
      edit({ keys: { __groupBy: [...groups, name], ...(!isShown(name) && { __select: writeSelect(next) }) } });
    },
  });
  const keep = (next: string[]) => {
    const gone = groups.find((name) => !next.includes(name));
    const rest = select?.filter((item) => item.expression !== gone && item.alias !== gone);
    edit({ keys: { __groupBy: writeNames(next), ...(gone !== undefined && rest && { __select: writeSelect(rest) }) } });
  };
  return (
    <>
      <Chips items={groups} nameOf={(name) => name} onChange={keep} />
      <Picker
        label="Groups"
        defaultOpen={fresh}
        choices={() => [...fieldChoices(rows.fields, add), ...periodChoices(rows.fields, add)]}
        trigger={<AddButton aria-label="Add grouping" />}
      />
    </>
  );
}
