import {
  useEffect,
  useLayoutEffect,
  useRef,
  useState,
  useSyncExternalStore,
  type KeyboardEvent,
  type SyntheticEvent,
} from 'react';
import { FormStore } from './state/form-store';
import type { QueryForm } from './state/query-form';

const TYPING_PAUSE = 250;

/**
 * Keeps a form in step with text that is held elsewhere. Clicks are handed over at once, and typing after a pause,
 * on Enter, or when the focus leaves. Spread `listeners` on an element around the inputs.
 */
export function useQueryForm(conditions: string, onChange: (conditions: string) => void) {
  const [store] = useState(() => new FormStore(conditions));
  const snapshot = useSyncExternalStore(store.subscribe, store.read, store.read);
  const handOver = useRef(onChange);
  useLayoutEffect(() => {
    handOver.current = onChange;
  });
  useLayoutEffect(() => store.receive(conditions), [store, conditions]);
  useEffect(() => store.cancel, [store]);

  const input = useRef<Event>(null);
  return {
    ...snapshot,
    update: (change: (form: QueryForm) => QueryForm) => {
      const isTyping = input.current !== null && input.current.eventPhase !== Event.NONE;
      store.update(change, isTyping ? TYPING_PAUSE : 0, (text) => handOver.current(text));
    },
    listeners: {
      onInputCapture: ({ nativeEvent, target }: SyntheticEvent) => {
        input.current = target instanceof HTMLSelectElement ? null : nativeEvent;
      },
      onBlur: store.flush,
      onKeyDown: ({ key }: KeyboardEvent) => {
        if (key === 'Enter') store.flush();
      },
    },
  };
}
