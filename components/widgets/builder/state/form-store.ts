import { stringifyJson } from '@/db/base/errors/json';
import { readDocument } from './document';
import { formOf, type QueryForm } from './query-form';

export interface Snapshot {
  form: QueryForm;
  /** Why the received text is not a document. */
  problem: string | null;
  /** The form has edits that have not come back as text yet. */
  isAhead: boolean;
}

/** Milliseconds after which a sent text no longer counts as an echo. One that a later text overtook may never return. */
const ECHO_LIMIT = 5000;

function canonical(text: string): string | null {
  const read = readDocument(text);
  return 'document' in read ? stringifyJson(read.document) : null;
}

/**
 * Keeps the builder's form in step with the conditions as text, which the parent holds, usually in the URL. Each edit is
 * sent there, and comes back a moment later as an "echo". This is not React state, because the URL changes in a
 * transition, and React may then replay the updates of the keys pressed meanwhile in another order.
 */
export class FormStore {
  private snapshot: Snapshot = { form: formOf({}), problem: null, isAhead: false };
  private readonly listeners = new Set<() => void>();
  private seen: string | null = null;
  /** Texts handed over that have not come back, oldest first. */
  private sent: { text: string; at: number }[] = [];
  private pending: { timer: ReturnType<typeof setTimeout>; send: () => void } | null = null;

  constructor(text: string) {
    this.receive(text);
  }

  readonly read = () => this.snapshot;

  readonly subscribe = (listener: () => void) => {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  };

  /** Takes the parent's text. The echo of an earlier edit does not undo a later one. */
  receive(text: string): void {
    const { form } = this.snapshot;
    this.seen = canonical(text);
    const echo = this.sent.findIndex((one) => one.text === this.seen);
    const isEcho = Date.now() - (this.sent[echo]?.at ?? -Infinity) < ECHO_LIMIT;
    this.sent = isEcho ? this.sent.slice(echo + 1) : [];
    if (isEcho) {
      this.publish(form, null);
      return;
    }
    this.cancel();
    const read = readDocument(text);
    if ('problem' in read) this.publish(formOf({}), read.problem);
    else this.publish(formOf(read.document, form), null);
  }

  /** Changes the form at once, and hands its text over after `delay` unless the parent has it already. */
  update(change: (form: QueryForm) => QueryForm, delay: number, handOver: (text: string) => void): void {
    this.cancel();
    this.publish(change(this.snapshot.form), null);
    const send = () => {
      this.cancel();
      const text = stringifyJson(this.snapshot.form.document);
      if (text === (this.sent.at(-1)?.text ?? this.seen)) return;
      this.sent.push({ text, at: Date.now() });
      handOver(text);
    };
    this.pending = { timer: setTimeout(send, delay), send };
  }

  readonly flush = () => this.pending?.send();

  readonly cancel = () => {
    clearTimeout(this.pending?.timer);
    this.pending = null;
  };

  private publish(form: QueryForm, problem: string | null): void {
    this.snapshot = { form, problem, isAhead: stringifyJson(form.document) !== this.seen };
    for (const listener of this.listeners) listener();
  }
}
