import { useCallback } from 'react';
import { useSearchParams } from 'next/navigation';
import type { TraceFilter } from '@/server/services/traces/storage/read';
import { useNavigate } from '../../kit/navigation/use-navigate';
import { SOURCE_LABELS } from './labels';

export const SOURCE_CHOICES = { application: 'Application', all: 'All sources', ...SOURCE_LABELS };
export const STATUS_CHOICES = {
  any: 'Any status',
  error: 'Errors',
  repeats: 'Repeats',
  slow: 'Slow SQL',
  ok: 'No error',
};
const TAB_CHOICES = { traces: 'Recent', statements: 'Statements' };
export const RANK_CHOICES = { total: 'Total time', count: 'Count', p95: 'p95' };

/** Everything that `/traces` shows. Text that is not set is empty. */
export interface TracesView {
  tab: keyof typeof TAB_CHOICES;
  source: keyof typeof SOURCE_CHOICES;
  status: keyof typeof STATUS_CHOICES;
  by: keyof typeof RANK_CHOICES;
  /** The shortest duration, in milliseconds. */
  over: string;
  text: string;
  shape: string;
  trace: string;
  span: string;
}

export const NO_FILTERS = { status: 'any', over: '', text: '', shape: '' } as const;
const DEFAULTS: TracesView = { tab: 'traces', source: 'application', by: 'total', trace: '', span: '', ...NO_FILTERS };

export const optionsOf = <Value extends string>(choices: Record<Value, string>) =>
  Object.entries<string>(choices).map(([value, label]) => ({ value: value as Value, label }));

export const TAB_OPTIONS = optionsOf(TAB_CHOICES);

export function tracesUrl(view: Partial<TracesView>): string {
  const set = Object.entries(view).filter(([name, value]) => value !== DEFAULTS[name as keyof TracesView]);
  return set.length > 0 ? `/traces?${new URLSearchParams(set)}` : '/traces';
}

function readView(params: Pick<URLSearchParams, 'get'>): TracesView {
  const text = (name: string) => params.get(name) ?? '';
  const choice = <Name extends keyof TracesView>(name: Name, choices: object) =>
    (Object.hasOwn(choices, text(name)) ? text(name) : DEFAULTS[name]) as TracesView[Name];
  return {
    tab: choice('tab', TAB_CHOICES),
    source: choice('source', SOURCE_CHOICES),
    status: choice('status', STATUS_CHOICES),
    by: choice('by', RANK_CHOICES),
    over: /^[1-9]\d{0,8}$/.test(text('over')) ? text('over') : '',
    text: text('text'),
    shape: text('shape'),
    trace: text('trace'),
    span: text('span'),
  };
}

export function filterOf({ source, status, over, text, shape }: TracesView): TraceFilter {
  return {
    source: source === 'all' ? undefined : source,
    status: status === 'any' ? undefined : status,
    atLeast: Number(over) || undefined,
    text: text.trim() || undefined,
    shape: shape || undefined,
  };
}

export type ChangeView = (change: Partial<TracesView>, options?: { replace?: boolean }) => void;

export function useTracesView(): [TracesView, ChangeView] {
  const navigate = useNavigate();
  const change = useCallback<ChangeView>(
    (changed, options) =>
      navigate(tracesUrl({ ...readView(new URLSearchParams(location.search)), ...changed }), options),
    [navigate],
  );
  return [readView(useSearchParams()), change];
}
