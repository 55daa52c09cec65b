import clsx from 'clsx';
import { ChevronsUpDown, Trash2, Ungroup } from 'lucide-react';
import type { ReactNode } from 'react';
import { useCatalog } from '../../kit/api/use-catalog';
import { Button } from '../../kit/ui/button';
import { AddButton } from '../../kit/ui/buttons';
import { MenuItem } from '../../kit/ui/menu';
import { Segmented } from '../../kit/ui/segmented';
import { AddCondition } from './conditions/add-condition';
import { NodeRow, type NodeProps } from './conditions/node-row';
import { OpaqueRow, ScopeRow, TextRow } from './conditions/other-rows';
import { RelatedHead } from './conditions/related-head';
import { TestRow } from './conditions/test-row';
import { BOX, focusRow, Line } from './controls/row';
import { modelsAlong, sourceOf, type Source } from './state/fields';
import { newGroup, otherJoin, type Group, type Node, type Related } from './state/tree';

interface GroupProps {
  source: Source;
  group: Group;
  onChange: (group: Group) => void;
}

const JOINS = [
  { value: 'and', label: 'AND' },
  { value: 'or', label: 'OR' },
] as const;

function childAt({ source, group, onChange }: GroupProps, node: Node, index: number) {
  const replace = (...nodes: Node[]) => onChange({ ...group, children: group.children.toSpliced(index, 1, ...nodes) });
  const props = { source, onChange: replace };
  switch (node.type) {
    case 'group':
      return <GroupRow key={node.id} node={node} {...props} />;
    case 'related':
      return <RelatedRow key={node.id} node={node} {...props} />;
    case 'test':
      return <TestRow key={node.id} node={node} {...props} />;
    case 'scope':
      return <ScopeRow key={node.id} node={node} {...props} />;
    case 'opaque':
      return <OpaqueRow key={node.id} node={node} {...props} />;
    default:
      return <TextRow key={node.id} node={node} {...props} />;
  }
}

/** The outermost group of a filter: its rows, with `word` and then AND or OR in the margin. `children` follow its buttons. */
export function ConditionEditor({
  word = 'Where',
  defaultOpen,
  children,
  ...props
}: GroupProps & { word?: string; defaultOpen?: boolean; children?: ReactNode }) {
  const { group, onChange } = props;
  const other = otherJoin(group);
  const join = (
    <Button
      variant="ghost"
      size="sm"
      title={`Switch to ${other.toUpperCase()}`}
      className="-ml-1 gap-0.5! px-1!"
      onClick={() => onChange({ ...group, join: other })}
    >
      {group.join}
      <ChevronsUpDown className="size-3! text-faint" />
    </Button>
  );
  return (
    <div role="group" aria-label={word} data-rows className="flex flex-col gap-1">
      {group.children.map((node, index) => (
        <Line key={node.id} word={index === 0 ? word : join}>
          {childAt(props, node, index)}
        </Line>
      ))}
      <Line word={group.children.length === 0 && word}>
        <div className="flex min-h-7 flex-1 flex-wrap items-center">
          <AddCondition defaultOpen={defaultOpen} {...props} />
          <AddGroup {...props} />
          {children}
        </div>
      </Line>
    </div>
  );
}

function AddGroup({ group, onChange }: GroupProps) {
  const add = () => {
    const inner = newGroup(otherJoin(group));
    onChange({ ...group, children: [...group.children, inner] });
    requestAnimationFrame(() => focusRow(inner.id));
  };
  const name = `${otherJoin(group).toUpperCase()} group`;
  return (
    <AddButton aria-label={`Add ${name}`} onClick={add}>
      {name}
    </AddButton>
  );
}

/** The controls of a group that lies in a box, for the box's first line. */
export function GroupControls(props: GroupProps) {
  const { group, onChange } = props;
  return (
    <>
      {group.children.length > 1 && (
        <Segmented
          size="sm"
          label="Joined by"
          options={JOINS}
          value={group.join}
          onChange={(join) => onChange({ ...group, join })}
        />
      )}
      <AddCondition {...props} />
    </>
  );
}

/** The rows of a group that lies in a box. */
export function GroupRows(props: GroupProps) {
  const { children } = props.group;
  if (children.length === 0) return null;
  return <div className="flex flex-col gap-1 pl-2.5">{children.map((node, index) => childAt(props, node, index))}</div>;
}

function GroupRow({ node, source, onChange }: NodeProps<Group>) {
  const props = { source, group: node, onChange };
  const items = node.children.length === 1 && !node.negated && (
    <MenuItem icon={<Ungroup />} onSelect={() => onChange(...node.children)}>
      Ungroup
    </MenuItem>
  );
  return (
    <NodeRow
      node={node}
      onChange={onChange}
      label={`${node.negated ? 'NOT ' : ''}${node.join.toUpperCase()} group`}
      items={items}
      className={BOX}
      body={<GroupRows {...props} />}
    >
      <button
        type="button"
        aria-pressed={node.negated}
        title={node.negated ? 'Keep the rows that match' : 'Keep the rows that do not match'}
        onClick={() => onChange({ ...node, negated: !node.negated })}
        className={clsx(
          'ml-0.5 h-6 rounded-md border px-2 text-xs font-medium',
          node.negated
            ? 'border-transparent bg-accent-solid text-on-accent'
            : 'border-dashed border-line-strong text-faint hover:text-ink',
        )}
      >
        NOT
      </button>
      <Segmented
        size="sm"
        label="Joined by"
        options={JOINS}
        value={node.join}
        onChange={(join) => onChange({ ...node, join })}
      />
      <AddCondition {...props} />
      <AddGroup {...props} />
    </NodeRow>
  );
}

function RelatedRow(props: NodeProps<Related>) {
  const { node, source, onChange } = props;
  const inner = {
    source: sourceOf(modelsAlong(source.model, node.path, useCatalog().byName).at(-1)),
    group: node.where,
    onChange: (where: Group) => onChange({ ...node, where }),
  };
  const items = !node.trashed && inner.source.model?.softDelete && (
    <MenuItem icon={<Trash2 />} onSelect={() => onChange({ ...node, trashed: 'with' })}>
      Include trashed rows
    </MenuItem>
  );
  return (
    <NodeRow
      node={node}
      onChange={onChange}
      label={`Related ${node.path}`}
      items={items}
      className={BOX}
      body={<GroupRows {...inner} />}
    >
      <RelatedHead {...props} />
      <GroupControls {...inner} />
    </NodeRow>
  );
}
