import { setTimeout as sleep } from 'node:timers/promises';
import { DataTypes, Sequelize } from 'sequelize';
import { traceSequelize } from '../db/library';
import { otlpPayload, type PlainSpan } from './otlp-payload';
import { duration, median, percentile, timed, type Figure } from './support/figures';
import type { Fixture } from './support/fixture';
import { TOKEN, withDashboard, type Dashboard } from './support/processes';

const SPANS_PER_SECOND = 5000;
const SPANS_PER_BATCH = 500;
const SPANS_PER_TRACE = 20;
const SECONDS = 10;
const QUERY_ROUNDS = 9;
const QUERIES_PER_ROUND = 500;

const spread = (times: number[]) => `${duration(median(times))}, p95 ${duration(percentile(times, 0.95))}`;

/** Asks for the grid's first page again and again, until `until` settles. */
async function gridTimes(dashboard: Dashboard, until: Promise<unknown>): Promise<number[]> {
  const over = until.then(() => true);
  const input = JSON.stringify({ model: 'comments', conditions: '{}', size: 100 });
  const times: number[] = [];
  do times.push(await timed(() => dashboard.post('/api/trpc/rows.page', input)));
  while (!(await Promise.race([over, sleep(50, false)])));
  return times;
}

/** Requests of 20 spans each, whose statements have a value and a stack of 12 frames. */
function batch(number: number): string {
  const frames = Array.from(
    { length: 12 },
    (_, line) => `    at async handler${line} (/app/src/posts.js:${line + 1}:9)`,
  );
  const spans = Array.from({ length: SPANS_PER_BATCH }, (_, index): PlainSpan => {
    const serial = number * SPANS_PER_BATCH + index;
    const place = { trace: Math.floor(serial / SPANS_PER_TRACE) + 1, id: (serial % SPANS_PER_TRACE) + 1, at: serial };
    if (place.id === 1) return { ...place, name: 'GET /posts', took: SPANS_PER_TRACE };
    const attributes = {
      'db.system.name': 'mysql',
      'db.query.text': 'SELECT `id`, `name`, `email` FROM `users` AS `user` WHERE `user`.`id` = ? LIMIT 1',
      'db.query.parameter.0': String(serial),
      'code.stacktrace': ['Error', ...frames].join('\n'),
    };
    return { ...place, parent: 1, attributes };
  });
  return JSON.stringify(otlpPayload(spans));
}

/** An answer comes only once its spans are stored. */
async function intake(dashboard: Dashboard): Promise<Figure[]> {
  const count = (SECONDS * SPANS_PER_SECOND) / SPANS_PER_BATCH;
  const batches = Array.from({ length: count * 2 }, (_, number) => batch(number));
  const send = (body: string) => dashboard.post('/v1/traces', body);
  await gridTimes(dashboard, sleep(1000));
  const idle = await gridTimes(dashboard, sleep(3000));

  const interval = (SPANS_PER_BATCH / SPANS_PER_SECOND) * 1000;
  const paced = batches.slice(0, count).map((body, index) => sleep(index * interval).then(() => send(body)));
  const loaded = await gridTimes(dashboard, Promise.all(paced));

  const time = await timed(async () => {
    for (const body of batches.slice(count)) await send(body);
  });
  const rate = Math.round((count * SPANS_PER_BATCH * 1000) / time);
  return [
    {
      measure: 'Spans stored a second, one sender',
      ours: rate.toLocaleString('en'),
      target: '≥ 5,000',
      met: rate >= SPANS_PER_SECOND,
    },
    { measure: 'Grid page at 5,000 spans a second', ours: spread(loaded), baseline: `${spread(idle)}, idle` },
  ];
}

async function library(url: string, { origin }: Dashboard): Promise<Figure> {
  const sequelize = new Sequelize(url, { logging: false });
  const User = sequelize.define('user', { name: DataTypes.STRING }, { timestamps: false });
  async function microseconds(traced: boolean) {
    const stop = traced ? traceSequelize(sequelize, { url: origin, key: TOKEN }) : undefined;
    const times = [];
    for (let round = 0; round < QUERY_ROUNDS; round++) {
      const started = performance.now();
      for (let id = 1; id <= QUERIES_PER_ROUND; id++) await User.findByPk(id);
      times.push(((performance.now() - started) * 1000) / QUERIES_PER_ROUND);
    }
    await stop?.();
    return Math.round(median(times));
  }
  // Untraced comes first, because AsyncLocalStorage, once used, slows every promise of the process a little.
  const [plain, traced] = [await microseconds(false), await microseconds(true)];
  await sequelize.close();
  const ratio = (traced / plain).toFixed(2);
  return { measure: '`findByPk` under `traceSequelize`', ours: `${traced} µs`, baseline: `${plain} µs, plain`, ratio };
}

export function traces({ url }: Fixture): Promise<Figure[]> {
  return withDashboard(url, async (dashboard) => [...(await intake(dashboard)), await library(url, dashboard)]);
}
