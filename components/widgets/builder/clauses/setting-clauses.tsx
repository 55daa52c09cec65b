import { ChoiceButton, Word } from '../../../kit/ui/buttons';
import { Segmented } from '../../../kit/ui/segmented';
import { Picker } from '../controls/picker';
import { TypedInput } from '../controls/typed-input';
import { own } from '../state/document';
import { COUNT } from '../state/fields';
import type { ClauseKey } from '../state/query-form';
import type { Slot } from '../state/tree';
import { textOf, valueFrom } from '../state/typed-values';
import type { ClauseProps } from './clause';

function NumberInput({
  name,
  label,
  placeholder,
  form,
  edit,
  fresh,
}: ClauseProps & { name: ClauseKey; label: string; placeholder: string }) {
  const props = {
    label,
    value: own(form.document, name),
    onChange: (value: Slot) => edit({ keys: { [name]: value } }),
  };
  return (
    <TypedInput
      autoFocus={fresh}
      inputMode="numeric"
      placeholder={placeholder}
      className="w-16"
      print={textOf}
      read={(text) => valueFrom(text, COUNT)}
      {...props}
    />
  );
}

export function LimitClause(props: ClauseProps) {
  return (
    <>
      <NumberInput {...props} name="__limit" label="Most rows" placeholder="all" />
      <Word>rows, after skipping</Word>
      <NumberInput {...props} fresh={false} name="__offset" label="Rows to skip" placeholder="0" />
    </>
  );
}

export function PageClause(props: ClauseProps) {
  return (
    <>
      <NumberInput {...props} name="__paginate" label="Rows a page" placeholder="rows" />
      <Word>rows a page, page</Word>
      <NumberInput {...props} fresh={false} name="__page" label="Page number" placeholder="1" />
    </>
  );
}

export function CursorClause(props: ClauseProps) {
  return (
    <>
      <NumberInput {...props} name="__cursorPaginate" label="Rows a cursor page" placeholder="rows" />
      <Word>rows a page, from</Word>
      <TypedInput
        label="Cursor"
        placeholder="the start"
        value={own(props.form.document, '__cursor') ?? undefined}
        print={textOf}
        read={(text) => text.trim() || undefined}
        onChange={(__cursor) => props.edit({ keys: { __cursor } })}
      />
    </>
  );
}

export function TrashClause({ form, edit }: ClauseProps) {
  return (
    <Segmented
      size="sm"
      label="Trashed rows in the query"
      value={textOf(own(form.document, '__trashed'))}
      options={[
        { value: '', label: 'Left out' },
        { value: 'with', label: 'Included' },
        { value: 'only', label: 'Only these' },
      ]}
      onChange={(value) => edit({ keys: { __trashed: value || undefined } })}
    />
  );
}

export function ColumnSetClause({ model, form, edit, fresh }: ClauseProps) {
  const chosen = textOf(own(form.document, '__columns'));
  const choices = () =>
    Object.entries(model.columnSets).map(([name, columns]) => ({
      label: name,
      hint: columns.join(', '),
      checked: name === chosen,
      onPick: () => edit({ keys: { __columns: name } }),
    }));
  return (
    <Picker
      label="Column sets"
      defaultOpen={fresh}
      choices={choices}
      trigger={<ChoiceButton label="Column set">{chosen}</ChoiceButton>}
    />
  );
}
