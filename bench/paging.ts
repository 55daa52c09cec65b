import type { Page } from '../db/base/values/grid-types';
import { compared, interleave, timed, type Figure } from './support/figures';
import type { Fixture } from './support/fixture';
import { withDashboard } from './support/processes';

const CALLS = 20;

/** The grid's request for a page of `comments`, at the start and 2.9 million rows in. */
export function paging({ url }: Fixture): Promise<Figure[]> {
  return withDashboard(url, async (dashboard) => {
    async function page(conditions: object, cursor?: string | null): Promise<Page> {
      const input = { model: 'comments', conditions: JSON.stringify(conditions), size: 100, cursor };
      const answer = await dashboard.post('/api/trpc/rows.page', JSON.stringify(input));
      return (JSON.parse(answer) as { result: { data: Page } }).result.data;
    }
    const { next } = await page({ id: { op: '>', value: 2_899_900 } });
    const way = (firstId: number, cursor?: string | null) => async () => {
      const time = await timed(async () => {
        for (let call = 0; call < CALLS; call++) {
          const { rows } = await page({}, cursor);
          if (!JSON.stringify(rows[0]).includes(`[${firstId},`)) throw new Error('That is the wrong page.');
        }
      });
      return time / CALLS;
    };
    return [compared('Page 2.9M rows deep', await interleave(way(2_900_001, next), way(1)), 'first page', 2)];
  });
}
