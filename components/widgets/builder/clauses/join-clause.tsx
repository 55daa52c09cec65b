import { Table2 } from 'lucide-react';
import { useCatalog } from '../../../kit/api/use-catalog';
import { AddButton } from '../../../kit/ui/buttons';
import { listedRelations, relationChoice } from '../conditions/choices';
import { Picker, type Choice } from '../controls/picker';
import { Line } from '../controls/row';
import { fieldsOf, joinedFields } from '../state/fields';
import { aliasOf, newJoin, withRelationJoined, type Join } from '../state/joins';
import { followingRename, renamedIn } from '../state/renames';
import { writeSelect } from '../state/selection';
import type { ClauseProps } from './clause';
import { JoinRow } from './join-row';

export function JoinClause({ model, form, outline, edit, fresh }: ClauseProps) {
  const { models, byName } = useCatalog();
  const joins = form.joins.value ?? [];

  const choices = (): Choice[] => [
    ...[undefined, ...joins].flatMap((from) =>
      listedRelations(from ? byName.get(from.table) : model)
        .filter(({ constraint }) => !constraint)
        .map((relation) => ({
          ...relationChoice(relation),
          label: from ? `${aliasOf(from)}.${relation.name}` : relation.name,
          section: `Relations of ${from ? aliasOf(from) : model.name}`,
          onPick: () => edit({ joins: withRelationJoined(joins, relation, model, from && aliasOf(from), byName) }),
        })),
    ),
    {
      label: 'Any table',
      section: 'By hand',
      icon: <Table2 />,
      next: () =>
        models.map(({ name }) => {
          const join = newJoin(name, model, joins);
          return { label: name, icon: <Table2 />, focus: join.id, onPick: () => edit({ joins: [...joins, join] }) };
        }),
    },
  ];

  /** Every mention of the join's columns follows its new alias. */
  const rename = (join: Join, as: string) => {
    const [from, to] = [`${aliasOf(join)}.`, `${as || join.table}.`];
    const renamed = (name: string) =>
      name.replace(/^((?:\w+\()?(?:DISTINCT )?)(.*)$/is, (whole, start: string, rest: string) =>
        rest.startsWith(from) ? start + to + rest.slice(from.length) : whole,
      );
    const follow = followingRename(form, renamed);
    const select = outline.select?.map((item) => ({ ...item, expression: renamed(item.expression) }));
    edit({
      having: follow.having,
      where: renamedIn(form.where.value, renamed),
      joins: joins.map((other) => ({
        ...other,
        as: other === join ? as : other.as,
        keys: other.keys.map((key) => ({ ...key, local: renamed(key.local) })),
        where: renamedIn(other.where, renamed),
      })),
      keys: { ...follow.keys, ...(select && { __select: writeSelect(select) }) },
    });
  };

  return (
    <div role="group" aria-label="Joins" data-rows className="flex flex-col gap-1">
      {joins.map((join, index) => (
        <Line key={join.id} word="Join">
          <JoinRow
            join={join}
            local={{ fields: [...fieldsOf(model), ...joinedFields(joins.slice(0, index), byName)] }}
            onChange={(next) => edit({ joins: joins.with(index, next) })}
            onRename={(as) => rename(join, as)}
            onRemove={() => edit({ joins: joins.toSpliced(index, 1) })}
          />
        </Line>
      ))}
      <Line word={joins.length === 0 && 'Join'}>
        <div className="flex h-7 items-center">
          <Picker
            label="Joins"
            defaultOpen={fresh}
            choices={choices}
            trigger={
              <AddButton aria-label="Add join" data-add>
                Join
              </AddButton>
            }
          />
        </div>
      </Line>
    </div>
  );
}
