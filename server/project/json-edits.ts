import { findNodeAtLocation, parseTree, type Node } from 'jsonc-parser';
import { stringifyJson } from '../../db/base/errors/json';

/** Sets the value at `path`, or with undefined removes it; or gives its key another name. */
export type JsonEdit = { path: readonly string[] } & ({ value: unknown } | { rename: string });

const endOf = (node: Node) => node.offset + node.length;
const splice = (text: string, from: number, to: number, inserted = '') =>
  text.slice(0, from) + inserted + text.slice(to);
const lineEnd = (text: string) => (text.includes('\r\n') ? '\r\n' : '\n');
const indentUnit = (text: string) => /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';

function marginAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', offset) + 1))?.[0] ?? '';
}

/** A value laid out as the rest of the file is, for a line that starts with `margin`. */
function print(text: string, value: unknown, margin: string): string {
  return stringifyJson(value, 1).replace(
    /\n( *)/g,
    (_, depth: string) => lineEnd(text) + margin + indentUnit(text).repeat(depth.length),
  );
}

function insert(text: string, object: Node, key: string, value: unknown): string {
  const last = object.children?.at(-1);
  const name = `${JSON.stringify(key)}: `;
  if (last && !text.slice(object.offset, last.offset).includes('\n')) {
    return splice(text, endOf(last), endOf(last), `, ${name}${stringifyJson(value)}`);
  }
  const outer = marginAt(text, object.offset);
  const margin = last ? marginAt(text, last.offset) : outer + indentUnit(text);
  const line = lineEnd(text) + margin + name + print(text, value, margin);
  if (last) return splice(text, endOf(last), endOf(last), `,${line}`);
  return splice(text, object.offset, endOf(object), `{${line}${lineEnd(text)}${outer}}`);
}

/** An object that this empties goes too. */
function remove(text: string, property: Node): string {
  const object = property.parent as Node;
  const siblings = object.children ?? [];
  const [before, after] = [-1, 1].map((step) => siblings[siblings.indexOf(property) + step]);
  if (before) return splice(text, endOf(before), endOf(property));
  if (after) return splice(text, property.offset, after.offset);
  return object.parent ? remove(text, object.parent) : splice(text, object.offset, endOf(object), '{}');
}

/**
 * Edits the text of a JSON object, and leaves every other byte alone. jsonc-parser's own `modify` would lay the
 * neighbouring lines out afresh, and round long numbers.
 */
export function applyJsonEdit(text: string, edit: JsonEdit): string {
  const root = parseTree(text) as Node;
  const found = findNodeAtLocation(root, [...edit.path]);
  if ('rename' in edit) {
    const key = found?.parent?.children?.[0];
    return key ? splice(text, key.offset, endOf(key), JSON.stringify(edit.rename)) : text;
  }
  if (edit.value === undefined) return found?.parent ? remove(text, found.parent) : text;
  if (found) return splice(text, found.offset, endOf(found), print(text, edit.value, marginAt(text, found.offset)));

  const [path, key] = [edit.path.slice(0, -1), edit.path.at(-1) ?? ''];
  const parent = findNodeAtLocation(root, path);
  if (parent?.type === 'object') return insert(text, parent, key, edit.value);
  return applyJsonEdit(text, { path, value: { [key]: edit.value } });
}
