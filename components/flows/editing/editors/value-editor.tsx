import { useQuery } from '@tanstack/react-query';
import { Popover } from 'radix-ui';
import { useId, useRef, useState } from 'react';
import { shownType } from '@/db/base/values/casts';
import type { Value } from '@/db/base/values/types';
import { attributeOf } from '@/db/model/types/attributes';
import type { Column, Model } from '@/db/model/types/types';
import type { Input } from '@/db/write/batch/types';
import { readError } from '../../../kit/api/read-error';
import { LoadingState, Notice } from '../../../kit/ui/states';
import type { Chord } from '../../../widgets/grid/selection';
import { ValueForm, type FormHandle } from './value-form';

export interface ValueEditorProps {
  model: Model;
  column: Column;
  /** The place to cover. */
  rect: () => DOMRect;
  /** The present value, or the function that fetches it whole. Undefined where there is none to show. */
  value: Value | undefined | (() => Promise<Value>);
  /** The key that opened the editor, which takes the place of the value. */
  typed?: string;
  problem?: string;
  /** `input` is undefined if nothing is to change. `chord` is the key that ended the edit, to move on by. */
  onDone: (input: Input | undefined, chord?: Chord) => void;
  /** Takes the focus back. */
  onLeave: () => void;
}

/** Edits one value, in a box that lies over it. A click elsewhere keeps what was typed, and Escape drops it. */
export function ValueEditor({ rect, value, onLeave, ...props }: ValueEditorProps) {
  const { model, typed, onDone } = props;
  const column = shownType(props.column);
  const anchor = useRef({ getBoundingClientRect: rect });
  const form = useRef<FormHandle>(null);
  const [{ width, height }] = useState(rect);
  const fetches = typeof value === 'function' && typed === undefined;
  const whole = useQuery({
    queryKey: ['whole-value', useId()],
    queryFn: () => (typeof value === 'function' ? value() : null),
    enabled: fetches,
    gcTime: 0,
  });
  const done: typeof onDone = (input, chord) => {
    onDone(input, chord);
    onLeave();
  };
  const roomy =
    column.kind === 'json' ||
    column.cast?.name === 'html' ||
    fetches ||
    (typeof value === 'string' && value.length > 40);
  return (
    <Popover.Root open>
      <Popover.Anchor virtualRef={anchor} />
      <Popover.Portal>
        <Popover.Content
          aria-label={`Edit ${attributeOf(model, column.name)}`}
          align="start"
          sideOffset={-height}
          collisionPadding={8}
          style={{ width: Math.max(width, roomy ? 480 : 300) }}
          className="floating animate-none overflow-hidden rounded-md border-accent ring-1 ring-accent"
          onCloseAutoFocus={(event) => event.preventDefault()}
          onFocusOutside={(event) => event.preventDefault()}
          onEscapeKeyDown={() => done(undefined)}
          onPointerDownOutside={() => onDone(form.current?.read())}
        >
          {fetches && whole.error ? (
            <Notice className="m-1">{readError(whole.error).message}</Notice>
          ) : fetches && whole.isPending ? (
            <LoadingState label="Fetching the whole value" />
          ) : (
            <ValueForm
              {...props}
              column={column}
              ref={form}
              value={typeof value === 'function' ? whole.data : value}
              onDone={done}
            />
          )}
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}
