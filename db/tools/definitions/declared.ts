import type { Declaration } from '../../base/syntax/column-types';
import { parseBrief } from '../../base/syntax/parse-brief';
import type { Config, ModelSettings } from '../../model/catalog/config';

export interface DeclaredColumn extends Declaration {
  name: string;
  /** A setting such as `softDelete` asks for it, so any column of that name will do. */
  implied?: boolean;
}

export interface DeclaredModel {
  name: string;
  columns: DeclaredColumn[];
}

function impliedBy({ uuid, ulid, timestamps, softDelete }: ModelSettings): [name: string, brief: string][] {
  const stamps = [...(timestamps === true ? ['created_at', 'updated_at'] : []), ...(softDelete ? [softDelete] : [])];
  const identifiers: [string | false | undefined, string][] = [
    [uuid, 'uuid|unique'],
    [ulid, 'char|length:26|unique'],
  ];
  return [
    ...identifiers.filter((entry): entry is [string, string] => Boolean(entry[0])),
    ...stamps.map((name): [string, string] => [name, 'datetime|nullable']),
  ];
}

/** The models that `rowsmith.json` gives columns. */
export function declaredModels({ models = {} }: Config): DeclaredModel[] {
  return Object.entries(models).flatMap(([name, settings]) => {
    if (!settings.columns) return [];
    const columns: DeclaredColumn[] = Object.entries(settings.columns).map(([column, brief]) => ({
      ...parseBrief(brief),
      name: column,
    }));
    for (const [column, brief] of impliedBy(settings)) {
      if (!columns.some((other) => other.name === column))
        columns.push({ ...parseBrief(brief), name: column, implied: true });
    }
    return [{ name, columns }];
  });
}
