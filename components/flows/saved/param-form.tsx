import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { SlidersHorizontal } from 'lucide-react';
import { useState } from 'react';
import { useTRPC } from '../../kit/api/trpc';
import type { BrowseView, Params } from '../../kit/navigation/urls';
import { Button } from '../../kit/ui/button';
import { Notice } from '../../kit/ui/states';
import { paramsIn, usedParams } from '../rows/conditions';
import { ParamInput } from './param-input';

const keyOf = (params: Params) => JSON.stringify(params);

/** What the inputs hold. The URL follows a moment later, and only a change that they did not make resets them. */
function useAhead(params: Params, onChange: (params: Params) => void) {
  const [state, setState] = useState({ values: params, seen: keyOf(params), sent: [] as string[] });
  if (state.seen !== keyOf(params)) {
    const seen = keyOf(params);
    const own = state.sent.lastIndexOf(seen);
    setState(own < 0 ? { values: params, seen, sent: [] } : { ...state, seen, sent: state.sent.slice(own + 1) });
  }
  const change = (next: Params) => {
    const values = Object.fromEntries(Object.entries(next).filter(([, value]) => value.length > 0));
    setState({ ...state, values, sent: [...state.sent, keyOf(values)] });
    onChange(values);
  };
  return [state.values, change] as const;
}

/** An input for each `$param` of the document. The values live in the query string. */
export function ParamForm({ view, onChange }: { view: BrowseView; onChange: (params: Params) => void }) {
  const { model, where } = view;
  const types = useQuery(
    useTRPC().queries.params.queryOptions({ model, conditions: where }, { placeholderData: keepPreviousData }),
  );
  const [values, change] = useAhead(view.params, onChange);
  const params = paramsIn(where);
  const unknown = Object.keys(values).filter((name) => !params.some((param) => param.name === name));
  if (types.isPending) return null;
  return (
    <div role="group" aria-label="Parameters" className="flex flex-wrap items-start gap-x-4 gap-y-2 px-4 py-2">
      <SlidersHorizontal className="mt-[7px] -mr-1 text-faint" />
      {params.map(({ name, default: fallback }) => (
        <div key={name} className="flex items-start gap-2">
          <span aria-hidden className="max-w-40 truncate text-xs leading-7 font-medium text-muted">
            {name}
          </span>
          <ParamInput
            type={types.data?.find((type) => type.name === name) ?? { name, kind: 'text' }}
            fallback={fallback}
            value={Object.hasOwn(values, name) ? (values[name] ?? '') : ''}
            onChange={(value) => change({ ...usedParams(where, values), [name]: value })}
          />
        </div>
      ))}
      {Object.keys(values).length > 0 && (
        <Button variant="ghost" onClick={() => change({})}>
          Reset
        </Button>
      )}
      {unknown.length > 0 && (
        <Notice tone="warning" className="w-full">
          The link gives {unknown.map((name) => `"${name}"`).join(', ')}, which this query does not take.
        </Notice>
      )}
    </div>
  );
}
