// Every screen needs the status and the models, so the document asks for them while its scripts are still loading.

const URLS = ['project.status', 'models.catalog'].map((path) => `/api/trpc/${path}`);
const REQUEST = { method: 'POST', headers: { 'content-type': 'application/json' } };
/** An answer that nothing has wanted by then may be out of date. */
const FRESH_MS = 3000;

export const headStartScript = `window.headStart=new Map(${JSON.stringify(URLS)}.map(u=>[u,fetch(u,${JSON.stringify(REQUEST)}).catch(()=>{})]))`;

/** Like `fetch`, but the first call for one of those is given the answer that the document got. */
export async function fetchWithHeadStart(url: RequestInfo | URL, init?: RequestInit): Promise<Response> {
  const { headStart } = window as { headStart?: Map<unknown, Promise<Response | undefined>> };
  const early = performance.now() < FRESH_MS ? headStart?.get(url) : undefined;
  headStart?.delete(url);
  return (early && (await early)) ?? fetch(url, init);
}
