import { isObject } from '../../../../db/base/errors/json';
import { bind, identifier, join, raw, sql } from '../../../../db/base/sql/fragment';
import { groupBy } from '../../../../db/base/values/group-by';
import type { Cell } from '../../../../db/base/values/types';
import type { Database } from '../../../../db/engine/database';
import { fromPhpCalls } from '../../../base/stacks/frames';
import { SPANS_PER_TRACE } from '../../../base/stacks/limits';
import type { Failure, Span } from '../../../base/stacks/types';
import { engineOf } from '../sql/inline-values';
import {
  instantOf,
  NEWEST,
  numberAt,
  placeAt,
  recordsAt,
  requestAttributes,
  textAt,
  traceIdOf,
  type Imported,
} from './imported';

const TYPES = raw("type IN ('request', 'command', 'job', 'query', 'exception')");
const LOOKED_AT = 5000;
const LIMITS = { timeout: 10_000 };

interface Entry {
  batch: string;
  type: string;
  content: Record<string, unknown>;
  createdAt: number;
}

const textOf = (cell: Cell | undefined) =>
  cell instanceof Uint8Array ? Buffer.from(cell).toString() : String(cell ?? '');

function contentOf(text: string): Entry['content'] {
  try {
    const content: unknown = JSON.parse(text);
    return isObject(content) ? content : {};
  } catch {
    return {};
  }
}

function failureOf({ content }: Entry): Failure {
  const calls = recordsAt(content.trace).map((frame) => {
    const call = [frame.class, frame.type, frame.function].map(textAt).join('');
    return { ...placeAt(frame), call: call && `${call}()` };
  });
  return {
    type: textAt(content.class),
    message: textAt(content.message),
    frames: fromPhpCalls(calls, placeAt(content)),
  };
}

function nameOf({ type, content }: Entry): string {
  if (type === 'request') return `${textAt(content.method)} ${textAt(content.uri).replace(/\?.*/s, '')}`;
  return type === 'command' ? `artisan ${textAt(content.command)}` : textAt(content.name);
}

/** Telescope keeps durations, but times only to the second. So the statements are laid end to end, in their order. */
function spansOf(entries: [Entry, ...Entry[]]): Span[] {
  const ofType = (type: string) => entries.filter((entry) => entry.type === type);
  const [main] = ['request', 'command', 'job'].flatMap(ofType);
  const errors = ofType('exception').map(failureOf);
  const startedAt = entries.reduce((first, { createdAt }) => Math.min(first, createdAt), Infinity);
  const child = { traceId: traceIdOf('telescope', entries[0].batch), source: 'telescope', parentId: '0' } as const;
  let elapsed = 0;
  const queries = ofType('query').map(({ content }, index): Span => {
    // Older versions print it with a comma between thousands.
    const milliseconds = numberAt(textAt(content.time).replaceAll(',', ''));
    const text = textAt(content.sql);
    const statement = { sql: text, engine: engineOf(textAt(content.driver ?? content.connection), text) };
    const start = startedAt + elapsed;
    elapsed += milliseconds;
    return {
      ...child,
      id: `query-${index}`,
      name: '',
      startedAt: start,
      milliseconds,
      statement,
      frames: fromPhpCalls([], placeAt(content)),
    };
  });
  const { uri, response_status, controller_action, duration, headers, exit_code, status } = main?.content ?? {};
  const facts = { 'url.path': uri, 'http.response.status_code': response_status, controller: controller_action };
  const root: Span = {
    ...child,
    id: '0',
    parentId: null,
    name: main ? nameOf(main) : (errors[0]?.type ?? 'Queries'),
    startedAt,
    milliseconds: Math.max(numberAt(duration), elapsed),
    failed: errors.length > 0 || numberAt(response_status) >= 500 || numberAt(exit_code) !== 0 || status === 'failed',
    errors,
    attributes: requestAttributes(facts, headers),
  };
  return [root, ...queries];
}

/** The batches that have gained entries since the last one read, which `mark` names, each of them whole. */
export async function readTelescope(
  database: Database,
  mark?: { sequence: string; uuid: string },
): Promise<Imported | undefined> {
  const model = (await database.catalog()).find('telescope_entries');
  if (!model) return undefined;
  const table = identifier(model.schema, model.table);
  const sequence = identifier('sequence');
  const read = async (statement: ReturnType<typeof sql>) =>
    (await database.run(statement, LIMITS)).rows.map((row) => row.map(textOf));

  const [[last, uuid] = []] = await read(sql`SELECT ${sequence}, uuid FROM ${table} ORDER BY ${sequence} DESC LIMIT 1`);
  if (last === undefined || uuid === mark?.uuid) return undefined;
  // `migrate:fresh` starts the numbers again, so the mark counts only while its row is there.
  const from = bind(BigInt(mark?.sequence ?? 0));
  const [[marked] = []] = await read(sql`SELECT uuid FROM ${table} WHERE ${sequence} = ${from}`);
  const isNew = sql`${sequence} > ${marked === mark?.uuid ? from : bind(0n)}`;
  const touched = await read(
    sql`SELECT batch_id FROM ${table} WHERE ${isNew} AND ${TYPES} ORDER BY ${sequence} DESC LIMIT ${raw(LOOKED_AT)}`,
  );
  const batches = [...new Set(touched.flat())].slice(0, NEWEST);
  const rows =
    batches.length === 0
      ? []
      : await read(sql`SELECT batch_id, type, content, created_at FROM ${table}
          WHERE batch_id IN (${join(batches.map(bind))}) AND ${TYPES} ORDER BY ${sequence} DESC LIMIT ${raw(SPANS_PER_TRACE)}`);

  const instants = new Map(
    [...new Set(rows.map(([, , , time = '']) => time))].map((time) => [time, instantOf(time, database.timezone)]),
  );
  const entries = rows.reverse().map(([batch = '', type = '', content = '', time = '']) => {
    return { batch, type, content: contentOf(content), createdAt: instants.get(time) || Date.now() };
  });
  return {
    spans: [...groupBy(entries, ({ batch }) => batch).values()].flatMap(spansOf),
    mark: { sequence: last, uuid },
  };
}
