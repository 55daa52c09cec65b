import { noteAt, type Note, type Stated } from '../../../../db/model/catalog/application';
import type { Eloquent } from './eloquent';
import { calledName, descendants } from './syntax';
import { isArray } from './values';

export const SETS_MORPH_MAP = /::\s*(?:enforceM|m)orphMap\s*\(\s*[^\s)]/;

/** What the type column holds for each class that `Relation::morphMap` is given in these files. */
export function readMorphMap(eloquent: Eloquent, files: string[], notes: Note[]): Map<string, Stated<string>> {
  const { classes, evaluator } = eloquent;
  const types = new Map<string, Stated<string>>();
  for (const { node: statement, names } of files.flatMap((file) => classes.file(file)?.statements ?? [])) {
    const self = statement.kind === 'class' ? classes.find(names.declared(statement.name?.name ?? '')) : undefined;
    for (const node of descendants(statement)) {
      const [given] =
        node.kind === 'call' && /^(?:enforceM|m)orphMap$/.test(calledName(node) ?? '') ? node.arguments : [];
      if (!given) continue;
      const map = evaluator.value(given, { names, self, current: self });
      const place = names.placeOf(node);
      if (!isArray(map) || [...map.values()].some((name) => typeof name !== 'string'))
        notes.push(noteAt(place, 'The morph map is only known when the application runs. Set each "morphType".'));
      // In a plain list, each class goes by its table's name.
      const isList = isArray(map) && [...map.keys()].every((key, index) => key === index);
      for (const [key, name] of isArray(map) ? map : []) {
        const of = typeof name === 'string' ? classes.find(name.replace(/^\\/, '')) : undefined;
        const value = of && (isList ? eloquent.tables(of)?.[0] : String(key));
        if (of && value !== undefined && !types.has(of.name)) types.set(of.name, { ...place, value });
      }
    }
  }
  return types;
}
