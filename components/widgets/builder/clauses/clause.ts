import type { Model } from '@/db/model/types/types';
import { own } from '../state/document';
import { countFields, fieldsOf, joinedFields, selectedFields, type Models, type Source } from '../state/fields';
import type { QueryForm, Edit } from '../state/query-form';
import { isAggregate, readNames, readSelect } from '../state/selection';

/** What a document asks for, as far as the clauses need to know of each other. */
export function outlineOf(form: QueryForm, model: Model, models: Models) {
  const { document } = form;
  const columns = [...fieldsOf(model), ...joinedFields(form.joins.value ?? [], models)];
  const rows: Source = { model, fields: [...columns, ...countFields(readNames(own(document, '__withCount')) ?? [])] };
  const select = readSelect(own(document, '__select'), (name) => columns.some((field) => field.name === name));
  const groups = readNames(own(document, '__groupBy'));
  const grouped = Boolean(groups?.length) || Boolean(select?.some(isAggregate));
  const results: Source = { grouped, fields: [...selectedFields(select ?? [], rows), ...rows.fields] };
  return { rows, results, select, groups };
}

export interface ClauseProps {
  model: Model;
  form: QueryForm;
  outline: ReturnType<typeof outlineOf>;
  edit: (edit: Edit) => void;
  /** It was asked for just now, so its picker opens or its input takes the focus. */
  fresh: boolean;
}
