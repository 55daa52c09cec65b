import { keepPreviousData, useQuery } from '@tanstack/react-query';
import type { Page, RowKey } from '@/db/base/values/grid-types';
import { attributeOf } from '@/db/model/types/attributes';
import type { Model } from '@/db/model/types/types';
import { rowId } from '../../../flows/editing/state/store';
import { withTrash } from '../../../flows/rows/conditions';
import { abortable, useTRPC } from '../../../kit/api/trpc';
import { labelOf } from '../../../widgets/values/row-label';
import type { Links } from './link-buttons';

const SHOWN = 50;
export const MOST_LINKED = 1000;

export interface Candidate {
  id: string;
  key: RowKey;
  label: string | null;
}

const candidatesIn = (model: Model, page: Page | undefined): Candidate[] =>
  page?.rows.flatMap((row) =>
    row.key ? [{ id: rowId(row.key), key: row.key, label: labelOf(model, page.columns, row) }] : [],
  ) ?? [];

function searchFor(text: string, model: Model) {
  const {
    key: [name = '', second],
    columns,
  } = model;
  const byKey = !second && /^\d{1,18}$/.test(text) && columns.find((each) => each.name === name)?.kind === 'integer';
  return JSON.stringify(
    byKey ? { __or: [{ [attributeOf(model, name)]: text }, { __search: text }] } : { __search: text },
  );
}

/** The rows that are linked now, trashed ones too, and those that a search finds. */
export function useCandidates({ far, conditions }: Links, search: string, onlyLinked: boolean) {
  const { page } = useTRPC().rows;
  const linked = useQuery(
    page.queryOptions(
      { model: far.name, conditions: withTrash(conditions, 'with'), size: MOST_LINKED },
      { ...abortable, gcTime: 0 },
    ),
  );
  const filter = `{"__and":[${[onlyLinked && conditions, search && searchFor(search, far)].filter(Boolean).join()}]}`;
  const found = useQuery(
    page.queryOptions(
      { model: far.name, conditions: onlyLinked ? withTrash(filter, 'with') : search ? filter : '{}', size: SHOWN },
      { ...abortable, placeholderData: keepPreviousData },
    ),
  );
  return {
    linked: candidatesIn(far, linked.data),
    allLinkedKnown: linked.data?.next === null,
    found: candidatesIn(far, found.data),
    more: Boolean(found.data?.next),
    isPending: linked.isPending || found.isPending,
    error: linked.error ?? found.error,
  };
}
