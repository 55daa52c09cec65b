import { useId, useImperativeHandle, useLayoutEffect, useRef, useState, type KeyboardEvent, type Ref } from 'react';
import type { Value } from '@/db/base/values/types';
import { attributeOf } from '@/db/model/types/attributes';
import type { Input } from '@/db/write/batch/types';
import { Button } from '../../../kit/ui/button';
import { formatCount } from '../../../kit/ui/format';
import { isNumeric } from '../../../widgets/values/grid-value';
import { fromTyped, holdsEmptyText, withLineEnds } from '../state/inputs';
import { ChoiceList, choicesOf, matching } from './choice-list';
import { TypeHelp } from './type-help';
import type { ValueEditorProps } from './value-editor';

/** A text area with more than this takes seconds for each key. */
const MOST_EDITED = 1_000_000;

export interface FormHandle {
  /** What has been entered, or undefined if it is what was there. */
  read: () => Input | undefined;
}

interface ValueFormProps extends Pick<ValueEditorProps, 'model' | 'column' | 'typed' | 'problem' | 'onDone'> {
  value: Value | undefined;
  ref: Ref<FormHandle>;
}

export function ValueForm({ model, column, value, typed, problem, onDone, ref }: ValueFormProps) {
  const listId = useId();
  const box = useRef<HTMLDivElement>(null);
  const field = useRef<HTMLTextAreaElement>(null);
  const original = String(value ?? '');
  const tooLong = original.length > MOST_EDITED;
  const [entered, enter] = useState(typed);
  const [moved, moveTo] = useState<string>();
  const text = entered ?? (tooLong ? '' : original);
  const choices = matching(choicesOf(column), entered);
  const highlighted = moved ?? (entered ? choices[0]?.text : choices.find((choice) => choice.text === text)?.text);
  const multiline = column.kind === 'text' || column.kind === 'json' || column.kind === 'other';

  function read(): Input | undefined {
    if (highlighted === undefined && (entered === undefined || (tooLong && entered === ''))) return undefined;
    const input = highlighted ?? fromTyped(withLineEnds(typed === undefined ? original : '', text), column);
    return value !== undefined && input === (value === null ? null : original) ? undefined : input;
  }
  useImperativeHandle(ref, () => ({ read }));

  useLayoutEffect(() => {
    const element = field.current;
    element?.focus({ preventScroll: true });
    element?.setSelectionRange(element.value.length, element.value.length);
  }, []);

  function onKeyDown(event: KeyboardEvent<HTMLTextAreaElement>) {
    const { key, shiftKey, altKey } = event;
    const step = key === 'ArrowDown' ? 1 : key === 'ArrowUp' ? -1 : 0;
    const picker = box.current?.querySelector<HTMLElement>('[data-picker] button');
    if (event.nativeEvent.isComposing) return;
    if (key === 'Enter' && multiline && (shiftKey || altKey)) {
      const { currentTarget: area } = event;
      area.setRangeText('\n', area.selectionStart, area.selectionEnd, 'end');
      enter(area.value);
    } else if (key === 'Enter') onDone(read(), { key: shiftKey ? 'ArrowUp' : 'ArrowDown' });
    else if (key === 'Tab') onDone(read(), { key, shift: shiftKey });
    else if (key === 's' && (event.metaKey || event.ctrlKey)) onDone(read());
    else if (step !== 0 && choices.length > 0) {
      const at = choices.findIndex((choice) => choice.text === highlighted);
      moveTo(choices.at((at < 0 ? Math.min(step, 0) : at + step) % choices.length)?.text);
    } else if (step === 1 && picker) picker.click();
    else if (step === 1 && column.kind === 'set') box.current?.querySelector('input')?.focus();
    else return;
    event.preventDefault();
  }

  const counted = column.kind === 'text' && column.length !== undefined && column.length < 10_000;
  const length = counted ? Array.from(text).length : 0;
  return (
    <div ref={box}>
      <textarea
        ref={field}
        aria-label={attributeOf(model, column.name)}
        aria-invalid={problem !== undefined}
        aria-activedescendant={highlighted && `${listId}-${choices.findIndex((choice) => choice.text === highlighted)}`}
        rows={1}
        spellCheck={false}
        inputMode={isNumeric(column) ? 'decimal' : undefined}
        placeholder={tooLong ? 'Too large to edit here. What you enter replaces it.' : value === null ? 'NULL' : ''}
        value={text}
        onChange={({ target }) => {
          enter(multiline ? target.value : target.value.replaceAll('\n', ''));
          moveTo(undefined);
        }}
        onKeyDown={onKeyDown}
        className="block field-sizing-content max-h-72 w-full resize-none px-[9px] py-1 font-mono text-xs leading-5 outline-none"
      />
      {choices.length > 0 && (
        <ChoiceList id={listId} {...{ choices, highlighted }} onPick={(picked) => onDone(picked)} />
      )}
      <TypeHelp
        {...{ model, column, text }}
        onText={enter}
        onPick={(picked) => onDone(picked)}
        onEnter={() => onDone(read(), { key: 'ArrowDown' })}
      />
      {problem && entered === undefined && <p className="border-t px-2.5 py-1.5 text-xs text-danger">{problem}</p>}
      <div className="flex items-center border-t bg-subtle p-1 pl-2.5">
        <span
          className="flex-1 truncate font-mono text-2xs text-faint"
          title={multiline ? 'Shift Enter starts a new line' : column.type}
        >
          {counted && length > (column.length ?? 0) ? (
            <span className="text-danger">
              {formatCount(length)} of {formatCount(column.length ?? 0)}
            </span>
          ) : (
            column.type
          )}
        </span>
        {holdsEmptyText(column) && (
          <Button variant="ghost" size="sm" onClick={() => onDone('')}>
            Empty
          </Button>
        )}
        {column.nullable && (
          <Button variant="ghost" size="sm" onClick={() => onDone(null)}>
            NULL
          </Button>
        )}
        {column.default !== null && (
          <Button variant="ghost" size="sm" title={column.default} onClick={() => onDone({ default: true })}>
            Default
          </Button>
        )}
      </div>
    </div>
  );
}
