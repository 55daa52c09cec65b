import { watchCallers } from './callers';
import { contexts, newSpanId, newTraceId, senders } from './context';
import { Sender, type TraceOptions } from './sender';

export type { TraceOptions };

interface Query {
  run: (sql: string, parameters?: object) => Promise<unknown>;
}

interface QueryOptions {
  type?: string;
  model?: { name: string };
}

/** The application's own copy of Sequelize may differ from Rowsmith's, so only its outline is asked for. */
interface Traceable {
  getDialect(): string;
}

interface Hooked {
  addHook(type: string, name: string, hook: (options: QueryOptions, query: Query) => void): unknown;
  removeHook(type: string, name: string): unknown;
}

const MOST_VALUES = 5000;

function rowsOf(result: unknown, type: string | undefined): number | undefined {
  if (typeof result === 'number' && type?.startsWith('BULK')) return result;
  if (type === 'SELECT') return Array.isArray(result) ? result.length : Number(result !== null);
  const [rows, count] = Array.isArray(result) ? (result as unknown[]) : [];
  if (type === 'RAW') return Array.isArray(rows) ? rows.length : undefined;
  return typeof count === 'number' && (type === 'INSERT' || type === 'UPDATE') ? count : undefined;
}

function record(sender: Sender, system: string, { type, model }: QueryOptions, query: Query): void {
  const run = query.run.bind(query);
  const { request, origin } = contexts.getStore() ?? {};
  query.run = async function rowsmithTraceStatement(sql, parameters) {
    const started = performance.now();
    const end = (outcome: { result?: unknown; error?: unknown }) => {
      const ended = performance.now();
      const failed = 'error' in outcome;
      const attributes: Record<string, unknown> = {
        'db.system.name': system,
        'db.query.text': sql,
        'db.response.returned_rows': failed ? undefined : rowsOf(outcome.result, type),
        model: model?.name,
      };
      for (const [key, value] of Object.entries(parameters ?? {}).slice(0, MOST_VALUES))
        attributes[`db.query.parameter.${key}`] = value;
      const ids = { traceId: request?.traceId ?? newTraceId(), spanId: newSpanId(), parentSpanId: request?.spanId };
      sender.add({
        ...ids,
        kind: 'statement',
        name: '',
        started,
        ended,
        attributes,
        origin,
        failed,
        error: outcome.error,
      });
    };
    let result;
    try {
      result = await run(sql, parameters);
    } catch (error) {
      quietly(() => end({ error }));
      throw error;
    }
    quietly(() => end({ result }));
    return result;
  };
}

/** A fault in tracing is never the application's. */
function quietly(work: () => void): void {
  try {
    work();
  } catch {
    // The span is lost, and nothing else.
  }
}

/**
 * Sends each statement of a Sequelize 6 instance to Rowsmith, with its values, its duration and the caller's stack.
 * It never throws, and nothing waits for Rowsmith. Returns a function that sends what is left and stops tracing.
 */
export function traceSequelize(sequelize: Traceable, options: TraceOptions = {}): () => Promise<void> {
  const hooked = sequelize as Traceable & Hooked;
  const sender = new Sender({ ...options });
  quietly(() => {
    const system = sequelize.getDialect();
    hooked.removeHook('beforeQuery', 'rowsmith');
    hooked.addHook('beforeQuery', 'rowsmith', (queryOptions, query) => {
      if (senders.get(sequelize) === sender && sender.isListening)
        quietly(() => record(sender, system, queryOptions, query));
    });
    senders.set(sequelize, sender);
    watchCallers(sequelize);
  });
  return () => {
    if (senders.get(sequelize) === sender) senders.delete(sequelize);
    return sender.settle();
  };
}
