import { stringifyJson } from '@/db/base/errors/json';
import { readDocument } from './document';
import { draftOf, type Draft } from './query-form';

export interface Snapshot {
  draft: Draft;
  /** Why the owner's text is not a document. */
  problem: string | null;
  /** The owner's text does not say what the draft says yet. */
  isAhead: boolean;
}

/** An owner may skip a text that a later one overtakes, so its echo is not awaited for ever. */
const ECHO_LIMIT = 5000;

function canonical(text: string): string | null {
  const read = readDocument(text);
  return 'document' in read ? stringifyJson(read.document) : null;
}

/**
 * A draft, kept in step with text that an owner holds and gives back late. It lives outside React, whose state may be
 * replayed in another order when the text arrives in a transition while keys are being pressed.
 */
export class DraftStore {
  private snapshot: Snapshot = { draft: draftOf({}), problem: null, isAhead: false };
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

  /** Takes the owner's text. The echo of an earlier edit does not undo a later one. */
  receive(text: string): void {
    const { draft } = this.snapshot;
    this.seen = canonical(text);
    const echo = this.sent.findIndex((one) => one.text === this.seen);
    const isEcho = Date.now() - (this.sent[echo]?.at ?? -Infinity) < ECHO_LIMIT;
    this.sent = isEcho ? this.sent.slice(echo + 1) : [];
    if (isEcho) {
      this.publish(draft, null);
      return;
    }
    this.cancel();
    const read = readDocument(text);
    if ('problem' in read) this.publish(draftOf({}), read.problem);
    else this.publish(draftOf(read.document, draft), null);
  }

  /** Changes the draft at once, and hands its text over after `delay` unless the owner has it already. */
  update(change: (draft: Draft) => Draft, delay: number, handOver: (text: string) => void): void {
    this.cancel();
    this.publish(change(this.snapshot.draft), null);
    const send = () => {
      this.cancel();
      const text = stringifyJson(this.snapshot.draft.document);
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

  private publish(draft: Draft, problem: string | null): void {
    this.snapshot = { draft, problem, isAhead: stringifyJson(draft.document) !== this.seen };
    for (const listener of this.listeners) listener();
  }
}
