import { stringifyJson } from '@/db/base/errors/json';
import { isComplete, type Group, type Node } from './state/tree';
import { writeTree } from './state/write-tree';

function isFinished(node: Node): boolean {
  if (node.type === 'group') return node.children.every(isFinished);
  return isComplete(node) && (node.type !== 'related' || isFinished(node.where));
}

/** The editor's conditions as JSON text. Null while one lacks its value, since leaving it out would take in more rows. */
export const conditionsOf = (group: Group) => (isFinished(group) ? stringifyJson(writeTree(group)) : null);
