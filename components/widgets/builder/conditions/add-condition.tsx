import { Bookmark, Brackets, CalendarClock, Code, Search } from 'lucide-react';
import { attributeOf } from '@/db/model/types/attributes';
import { AddButton } from '../../../kit/ui/buttons';
import { Picker, type Choice } from '../controls/picker';
import { fieldNamed, type Source } from '../state/fields';
import { newTest } from '../state/new-test';
import { newGroup, newId, otherJoin, withOperator, type Group, type Node } from '../state/tree';
import { relationChoices, sourceChoices } from './choices';

const MOMENTS = [
  ['after', '>'],
  ['before', '<'],
  ['between', 'between'],
] as const;

function choicesFor(source: Source, group: Group, onChange: (group: Group) => void): Choice[] {
  const add = (node: Node) => ({
    focus: node.id,
    onPick: () => onChange({ ...group, children: [...group.children, node] }),
  });
  const test = (name: string) => newTest(fieldNamed(source, name));
  const { model } = source;
  const stamps = [
    ['Created', model?.createdAt && attributeOf(model, model.createdAt)],
    ['Updated', model?.updatedAt && attributeOf(model, model.updatedAt)],
  ] as const;
  return [
    ...sourceChoices(source, (name) => add(test(name))),
    ...relationChoices(model, (path) => add({ id: newId(), type: 'related', path, without: false, where: newGroup() })),
    ...Object.keys(model?.scopes ?? {}).map((name) => ({
      label: name,
      section: 'Scopes',
      icon: <Bookmark />,
      ...add({ id: newId(), type: 'scope', name, params: {} }),
    })),
    ...stamps.flatMap(([verb, column]) =>
      column
        ? MOMENTS.map(([words, operator]) => ({
            label: `${verb} ${words}`,
            section: 'Dates',
            icon: <CalendarClock />,
            hint: column,
            ...add(withOperator(test(column), operator)),
          }))
        : [],
    ),
    ...(model
      ? [
          {
            label: 'Any text contains',
            section: 'More',
            icon: <Search />,
            ...add({ id: newId(), type: 'search', value: undefined }),
          },
        ]
      : []),
    { label: 'SQL condition', section: 'More', icon: <Code />, ...add({ id: newId(), type: 'raw', value: undefined }) },
    {
      label: 'Group of conditions',
      section: 'More',
      icon: <Brackets />,
      hint: 'AND, OR, NOT',
      ...add(newGroup(otherJoin(group))),
    },
  ];
}

interface AddConditionProps {
  source: Source;
  group: Group;
  onChange: (group: Group) => void;
  defaultOpen?: boolean;
}

export function AddCondition({ source, group, onChange, defaultOpen }: AddConditionProps) {
  return (
    <Picker
      label="Conditions"
      defaultOpen={defaultOpen}
      choices={() => choicesFor(source, group, onChange)}
      trigger={
        <AddButton aria-label="Add condition" data-add>
          Condition
        </AddButton>
      }
    />
  );
}
