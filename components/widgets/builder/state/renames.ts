import { own } from './document';
import type { QueryForm, Edit } from './query-form';
import { readNames, readSort, writeNames, writeSort } from './selection';
import type { Group, Node } from './tree';

export type Rename = (name: string) => string;

/** A group with its columns renamed. Conditions on related rows name another model's columns, so they stay. */
export function renamedIn(group: Group, rename: Rename): Group {
  const children = group.children.map((node): Node => {
    if (node.type === 'group') return renamedIn(node, rename);
    return node.type === 'test'
      ? { ...node, field: rename(node.field), column: node.column && rename(node.column) }
      : node;
  });
  return { ...group, children };
}

/** The edit that makes grouping, HAVING and sorting follow a change of name. */
export function followingRename({ document, having }: QueryForm, rename: Rename): Edit {
  const groups = readNames(own(document, '__groupBy'));
  const sort = readSort(own(document, '__orderBy'));
  return {
    having: having.value ? renamedIn(having.value, rename) : undefined,
    keys: {
      ...(groups && { __groupBy: writeNames(groups.map(rename)) }),
      ...(Array.isArray(sort) && { __orderBy: writeSort(sort.map((key) => ({ ...key, name: rename(key.name) }))) }),
    },
  };
}
