import { keepPreviousData, skipToken, useQuery } from '@tanstack/react-query';
import { useEffect, useState, type ReactElement } from 'react';
import { stringifyJson } from '@/db/base/errors/json';
import type { Page } from '@/db/base/values/grid-types';
import type { Value } from '@/db/base/values/types';
import { attributeOf } from '@/db/model/types/attributes';
import type { Model } from '@/db/model/types/types';
import { readError } from '../../kit/api/read-error';
import { useTRPC } from '../../kit/api/trpc';
import { ChoiceButton } from '../../kit/ui/buttons';
import { labelOf } from '../values/row-label';
import { Picker, PickerNote } from './controls/picker';
import { type JsonObject } from './state/document';

interface ForeignKeyPickerProps {
  /** The model that the key points at, and its column that the key holds. */
  model: Model;
  column: string;
  /** A list ticks several rows, and keeps the picker open on a choice. */
  value: Value | Value[] | undefined;
  onPick: (value: Value) => void;
  /** Replaces the button that shows the chosen row's label. */
  trigger?: ReactElement;
}

const SIZE = 30;
const SEARCH_PAUSE = 150;

function rowsIn(page: Page | undefined, model: Model, column: string) {
  const { columns = [], rows = [] } = page ?? {};
  return rows.flatMap((row) => {
    const key = row.values[columns.findIndex((shown) => shown.column === column)];
    return key === undefined || typeof key === 'object'
      ? []
      : { key, label: labelOf(model, columns, row)?.trim() ?? '' };
  });
}

function searchFor(text: string, model: Model, column: string): JsonObject {
  if (text === '') return {};
  const isKey = /^\d{1,18}$/.test(text) && model.columns.find(({ name }) => name === column)?.kind === 'integer';
  return isKey ? { __or: [{ [attributeOf(model, column)]: text }, { __search: text }] } : { __search: text };
}

function usePage(model: Model, conditions: JsonObject | null, keepsRows: boolean) {
  const input = conditions ? { model: model.name, conditions: stringifyJson(conditions), size: SIZE } : skipToken;
  const placeholderData = keepsRows ? keepPreviousData : undefined;
  return useQuery(useTRPC().rows.page.queryOptions(input, { placeholderData, staleTime: 10_000 }));
}

function useSettled<T>(value: T): T {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), SEARCH_PAUSE);
    return () => clearTimeout(timer);
  }, [value]);
  return settled;
}

/** Picks a row of a model by searching its text, or by its key, and gives that row's value of `column`. */
export function ForeignKeyPicker({ model, column, value, onPick, trigger }: ForeignKeyPickerProps) {
  const [search, setSearch] = useState<string | null>(null);
  const wanted = useSettled(search?.trim() ?? '');
  const found = usePage(model, search === null ? null : searchFor(wanted, model, column), true);

  const single = useSettled(trigger || Array.isArray(value) ? null : (value ?? null));
  const chosen = usePage(model, single === null ? null : { [attributeOf(model, column)]: single }, false);
  const [row] = rowsIn(chosen.data, model, column);
  const ticked = [value ?? []].flat().map(String);

  const note = found.error
    ? readError(found.error).message
    : found.isPending
      ? 'Loading…'
      : found.data.next
        ? 'Type to find the rest.'
        : null;
  return (
    <Picker
      label={`Rows of ${model.name}`}
      multiple={Array.isArray(value)}
      onSearch={setSearch}
      stale={found.isPlaceholderData || wanted !== search?.trim()}
      note={note && <PickerNote>{note}</PickerNote>}
      trigger={
        trigger ?? (
          <ChoiceButton
            label={`Pick from ${model.name}`}
            placeholder={chosen.data && !row ? 'No such row' : 'Pick…'}
            className="w-24 flex-1"
          >
            {row && (row.label || model.name)}
          </ChoiceButton>
        )
      }
      choices={() =>
        rowsIn(found.data, model, column).map(({ key, label }) => ({
          label: label || String(key),
          hint: label ? String(key) : undefined,
          checked: ticked.includes(String(key)),
          onPick: () => onPick(key),
        }))
      }
    />
  );
}
