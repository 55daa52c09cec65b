import { Ban, Brackets, CopyPlus } from 'lucide-react';
import type { ComponentProps } from 'react';
import { MenuItem, MenuSeparator } from '../../../kit/ui/menu';
import { BuilderRow } from '../controls/row';
import type { Source } from '../state/fields';
import { copyOf, newGroup, type Node } from '../state/tree';

export interface NodeProps<T extends Node> {
  node: T;
  source: Source;
  /** Replaces the node with any number of others. */
  onChange: (...nodes: Node[]) => void;
}

type NodeRowProps = Omit<NodeProps<Node>, 'source'> &
  Pick<ComponentProps<typeof BuilderRow>, 'label' | 'body' | 'className' | 'children' | 'items'>;

/** The row of a node, with the actions that every node has after its own `items`. */
export function NodeRow({ node, onChange, items, ...row }: NodeRowProps) {
  const menu = (
    <>
      {items}
      {items && <MenuSeparator />}
      <MenuItem
        icon={<Ban />}
        onSelect={() =>
          onChange(node.type === 'group' ? { ...node, negated: !node.negated } : newGroup('and', [node], true))
        }
      >
        Negate
      </MenuItem>
      <MenuItem icon={<Brackets />} onSelect={() => onChange(newGroup('or', [node]))}>
        Wrap in a group
      </MenuItem>
      <MenuItem icon={<CopyPlus />} onSelect={() => onChange(node, copyOf(node))}>
        Duplicate
      </MenuItem>
    </>
  );
  return <BuilderRow id={node.id} onRemove={() => onChange()} items={menu} {...row} />;
}
