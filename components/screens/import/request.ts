import type { inferRouterInputs, inferRouterOutputs } from '@trpc/server';
import { attributeOf, byAttribute } from '@/db/model/types/attributes';
import type { Model } from '@/db/model/types/types';
import type { AppRouter } from '@/server/doors/routers/app';

export type ImportRequest = inferRouterInputs<AppRouter>['imports']['inspect'];
export type Options = ImportRequest['options'];
export type Inspection = inferRouterOutputs<AppRouter>['imports']['inspect'];
export type MappedColumn = Inspection['mappings'][number];

export function importUrl(model: string | null, upload: string | null): string {
  const params = new URLSearchParams({ ...(model !== null && { model }), ...(upload !== null && { file: upload }) });
  return params.size > 0 ? `/import?${params}` : '/import';
}

export const rejectedUrl = (upload: string) => `/api/upload/${encodeURIComponent(upload)}/rejected`;

export const filledColumns = ({ mappings }: Inspection) => mappings.flatMap(({ to }) => to ?? []);

/** The unique keys whose columns the file holds. */
export const usableKeys = (inspection: Inspection) =>
  inspection.keys.filter((key) => key.every((name) => filledColumns(inspection).includes(name)));

/** What has to be settled about a column before the rows can be compared. */
export function troubleOf(mapping: MappedColumn, { mappings }: Inspection): string | null {
  if (mapping.to === undefined) return `Choose a column for “${mapping.header}”, or leave it out.`;
  const twin = mappings.find(({ to }) => to !== null && to === mapping.to);
  if (twin && twin !== mapping) return `“${twin.header}” and “${mapping.header}” fill the same column.`;
  return mapping.question ? `Say how “${mapping.question.text}” in “${mapping.header}” is to be read.` : null;
}

/** The screen goes by real column names, which an alias may have taken for another column. */
export function withAttributes(model: Model, { columns, key, update, onUpdate, ...others }: Options): Options {
  const named = (column: string) => attributeOf(model, column);
  const mapped = Object.entries(columns ?? {}).map(
    ([header, one]) => [header, { ...one, to: one.to && named(one.to) }] as const,
  );
  return {
    ...others,
    columns: columns && Object.fromEntries(mapped),
    key: key?.map(named),
    update: update?.map(named),
    onUpdate: onUpdate && byAttribute(model, onUpdate),
  };
}
