import { useMemo } from 'react';
import type { GridColumn } from '@/db/base/values/grid-types';
import { useStored } from '../../kit/ui/use-stored';
import { NO_LAYOUT, type Layout } from '../../widgets/grid/layout';

/** `shown` lists the columns that the user wants to see, though the model's settings hide them. */
type Choices = Layout & { shown?: string[] };

/** The user's choices for a model's columns, laid over its settings. Setting null forgets them. */
export function useLayout(model: string, columns: readonly GridColumn[]) {
  const [choices, store] = useStored<Choices>(`columns:${model}`, NO_LAYOUT);
  const unlisted = useMemo(() => columns.filter(({ hidden }) => hidden).map(({ name }) => name), [columns]);
  const layout = useMemo(
    (): Layout => ({
      widths: choices.widths,
      hidden: [...choices.hidden, ...unlisted.filter((name) => !choices.shown?.includes(name))],
    }),
    [choices, unlisted],
  );
  function setLayout(next: Layout | null) {
    if (!next) {
      store(NO_LAYOUT);
      return;
    }
    const others = choices.shown?.filter((name) => !unlisted.includes(name)) ?? [];
    store({
      widths: next.widths,
      hidden: next.hidden.filter((name) => !unlisted.includes(name)),
      shown: [...others, ...unlisted.filter((name) => !next.hidden.includes(name))],
    });
  }
  return [layout, setLayout] as const;
}
