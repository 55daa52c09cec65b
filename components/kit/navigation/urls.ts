import type { RowKey } from '@/db/base/values/grid-types';
import type { SavedQuery } from '@/db/read/saved/saved';

const TABS = ['data', 'chart', 'plan', 'structure'] as const;

/** Values for `{$param}`, as text. A name that is repeated in the query string gives a list. */
export type Params = Record<string, string | string[]>;

/** Everything that `/browse` shows. */
export interface BrowseView {
  model: string;
  /** The condition document, as JSON text. */
  where: string;
  /** The saved query that was opened. `where` differs from its conditions once they have been edited. */
  saved?: SavedQuery;
  params: Params;
  tab: (typeof TABS)[number];
  cursor?: string;
  /** Counted from the start (1, 2, …) or, after a jump to the end, from there (-1, -2, …). */
  page: number;
}

/** The page's own keys, and the server's. A parameter with one of these names is written as `param.page`. */
const OWN_KEYS = ['model', 'where', 'query', 'tab', 'page', 'cursor', 'token'];
const PREFIX = 'param.';

export function browseUrl({
  model,
  saved,
  where = saved?.conditions ?? '{}',
  params = {},
  tab = 'data',
  cursor,
  page = 1,
}: Partial<BrowseView> & { model: string }): string {
  const search = new URLSearchParams(saved ? { query: saved.name } : { model });
  if (where !== (saved?.conditions ?? '{}')) search.set('where', where);
  for (const [name, values] of Object.entries(params)) {
    const key = OWN_KEYS.includes(name) || name.startsWith(PREFIX) ? PREFIX + name : name;
    for (const value of [values].flat()) if (value !== '') search.append(key, value);
  }
  if (tab !== 'data') search.set('tab', tab);
  if (page !== 1) search.set('page', String(page));
  if (cursor) search.set('cursor', cursor);
  return `/browse?${search}`;
}

export const savedUrl = (saved: SavedQuery) => browseUrl({ model: saved.model, saved });

/** An empty value is an absent one, as in a form that was left blank. */
export function readParams(search: Pick<URLSearchParams, 'entries'>): Params {
  const params = new Map<string, string | string[]>();
  for (const [key, value] of search.entries()) {
    if (OWN_KEYS.includes(key) || value === '') continue;
    const name = key.startsWith(PREFIX) ? key.slice(PREFIX.length) : key;
    const earlier = params.get(name);
    params.set(name, earlier === undefined ? value : [earlier, value].flat());
  }
  return Object.fromEntries(params);
}

/** `saved` is the query that the `query` key names. */
export function readBrowseView(search: Pick<URLSearchParams, 'get' | 'entries'>, saved?: SavedQuery): BrowseView {
  const cursor = search.get('cursor') || undefined;
  const page = Math.trunc(Number(search.get('page'))) || 1;
  return {
    model: saved?.model ?? search.get('model') ?? '',
    where: search.get('where')?.trim() || (saved?.conditions ?? '{}'),
    saved,
    params: readParams(search),
    tab: TABS.find((tab) => tab === search.get('tab')) ?? 'data',
    cursor,
    page: cursor ? page : Math.sign(page),
  };
}

/** `key` may be a key's JSON text, or the row's value of its route key. */
export function recordUrl(model: string, key: RowKey | string): string {
  return `/record?${new URLSearchParams({ model, key: typeof key === 'string' ? key : JSON.stringify(key) })}`;
}
