import { basename } from 'node:path';
import { findIntake } from './intake';
import { exportOf, type EndedSpan } from './otlp';

export interface TraceOptions {
  /** Rowsmith's address, such as `http://127.0.0.1:4747`. Default: `ROWSMITH_URL`, else what `.rowsmith/` says. */
  url?: string;
  /** The project's intake key. Default: `ROWSMITH_KEY`, else what `.rowsmith/` says. */
  key?: string;
  /** The application's name in the list of traces. Default: the name of the current folder. */
  service?: string;
}

const DELAY_MS = 200;
const TIME_LIMIT_MS = 2000;
const RETRY_MS = 2000;
const BATCH_SPANS = 200;
const BATCH_CHARACTERS = 4 * 2 ** 20;
const MOST_WAITING = 20_000;

/** Sends spans in the background. What cannot be sent is dropped, and nothing is recorded for a moment after. */
export class Sender {
  private waiting: EndedSpan[] = [];
  private timer: NodeJS.Timeout | undefined;
  private sending: Promise<void> = Promise.resolve();
  private restsUntil = 0;

  constructor(private readonly options: TraceOptions) {}

  get isListening(): boolean {
    return this.waiting.length < MOST_WAITING && performance.now() >= this.restsUntil;
  }

  add(span: EndedSpan): void {
    if (!this.isListening) return;
    this.waiting.push(span);
    // Never what keeps a process alive. One that runs out of work sends the rest on its way out.
    if (this.timer) return;
    this.timer = setTimeout(this.flush, DELAY_MS).unref();
    process.once('beforeExit', this.flush);
  }

  readonly flush = (): void => {
    clearTimeout(this.timer);
    this.timer = undefined;
    process.off('beforeExit', this.flush);
    this.sending = this.sending
      .then(() => this.sendWaiting())
      .catch(() => {
        this.waiting = [];
        this.restsUntil = performance.now() + RETRY_MS;
      });
  };

  async settle(): Promise<void> {
    this.flush();
    await this.sending;
  }

  private async sendWaiting(): Promise<void> {
    if (this.waiting.length === 0) return;
    const given = {
      url: this.options.url ?? process.env.ROWSMITH_URL,
      key: this.options.key ?? process.env.ROWSMITH_KEY,
    };
    const found = given.url && given.key ? undefined : await findIntake(process.cwd());
    const [url, key] = [given.url || found?.url, given.key || found?.key];
    if (!url || !key) throw new Error('Rowsmith is not running.');
    while (this.waiting.length > 0)
      await this.post(new URL('/v1/traces', url), key, this.waiting.splice(0, BATCH_SPANS));
  }

  private async post(url: URL, key: string, spans: EndedSpan[]): Promise<void> {
    const body = exportOf(spans, this.options.service ?? basename(process.cwd()));
    if (body.length > BATCH_CHARACTERS && spans.length > 1) {
      await this.post(url, key, spans.splice(0, spans.length / 2));
      return this.post(url, key, spans);
    }
    const response = await fetch(url, {
      method: 'POST',
      headers: { 'Content-Type': 'application/json', Authorization: `Bearer ${key}` },
      body,
      redirect: 'error',
      signal: AbortSignal.timeout(TIME_LIMIT_MS),
    });
    await response.arrayBuffer();
    if (!response.ok) throw new Error(`Rowsmith answered ${response.status}.`);
  }
}
