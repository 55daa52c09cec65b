import { AsyncLocalStorage } from 'node:async_hooks';
import { randomUUID } from 'node:crypto';
import type { Sender } from './sender';

/** What the code that is running now belongs to. */
export interface Context {
  request?: { traceId: string; spanId: string };
  /** The stack at the application's latest call into Sequelize. */
  origin?: { stack?: string };
}

export const contexts = new AsyncLocalStorage<Context>();

/** One for each traced Sequelize instance. */
export const senders = new Map<object, Sender>();

export const newTraceId = () => randomUUID().replaceAll('-', '');
export const newSpanId = () => newTraceId().slice(16);
