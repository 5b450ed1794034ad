import type { UserId } from "@insula/protocol";
import type { StoredEvent } from "../events/stored-event.ts";
import type { Alert } from "./verdict.ts";

export const MAIN_THREAD = "main";

export interface Counts {
  readonly notifications: number;
  readonly highlights: number;
}

/** A thread's unread notifications, which are all those between two positions. */
export interface Run extends Counts {
  readonly earliest: number;
  readonly latest: number;
}

/** What one member has not read of one room. */
export interface Unread {
  readonly total: Counts;
  /** Only those with something unread. The main timeline is `MAIN_THREAD`. */
  readonly threads: ReadonlyMap<string, Counts>;
  /** For an event that notified the member. */
  includes(event: StoredEvent): boolean;
}

/** Whether its sender has read its thread. A redaction is in no thread, and state is often sent on a user's behalf. */
function showsReading({ pdu }: StoredEvent): boolean {
  return pdu.state_key === undefined && pdu.type !== "m.room.redaction";
}

/** Counts that are read from the database once, and then follow the change log. */
export class Tally implements Unread {
  readonly threads = new Map<string, Run>();
  readonly ignored: ReadonlySet<string>;
  readonly #userId: UserId;
  /** Every event up to here has been taken into account. */
  upTo: number;
  /** Receipts for events after `upTo`, by thread. An unthreaded one is under `undefined`. */
  #readAhead: Map<string | undefined, number> | undefined;

  constructor(userId: UserId, ignored: ReadonlySet<string>, upTo: number) {
    this.#userId = userId;
    this.ignored = ignored;
    this.upTo = upTo;
  }

  get total(): Counts {
    let [notifications, highlights] = [0, 0];
    for (const run of this.threads.values()) {
      notifications += run.notifications;
      highlights += run.highlights;
    }
    return { notifications, highlights };
  }

  includes({ threadId = MAIN_THREAD, position = 0 }: StoredEvent): boolean {
    return position >= (this.threads.get(threadId)?.earliest ?? Infinity);
  }

  add(threadId: string, run: Run): void {
    const before = this.threads.get(threadId);
    const sum = before && {
      notifications: before.notifications + run.notifications,
      highlights: before.highlights + run.highlights,
      earliest: Math.min(before.earliest, run.earliest),
      latest: Math.max(before.latest, run.latest),
    };
    if ((sum ?? run).notifications === 0) this.threads.delete(threadId);
    else this.threads.set(threadId, sum ?? run);
  }

  /** An event joined the timeline. */
  arrive(event: StoredEvent, alert: Alert | undefined): void {
    const { threadId = MAIN_THREAD, position = 0, pdu } = event;
    if (pdu.sender === this.#userId && showsReading(event)) this.threads.delete(threadId);
    const read = Math.max(this.#readAhead?.get(threadId) ?? 0, this.#readAhead?.get(undefined) ?? 0);
    if (position > read) this.#count(event, alert, 1);
  }

  /** An event was redacted. */
  withdraw(event: StoredEvent, alert: Alert | undefined): void {
    if (this.includes(event)) this.#count(event, alert, -1);
  }

  /** Says false if the receipt falls among unread events, which only a recount can divide. */
  read(threadId: string | undefined, position: number): boolean {
    if (position > this.upTo) {
      this.#readAhead ??= new Map();
      this.#readAhead.set(threadId, Math.max(this.#readAhead.get(threadId) ?? 0, position));
    }
    for (const thread of threadId === undefined ? this.threads.keys() : [threadId]) {
      const { earliest = Infinity, latest = Infinity } = this.threads.get(thread) ?? {};
      if (position >= latest) this.threads.delete(thread);
      else if (position >= earliest) return false;
    }
    return true;
  }

  reach(position: number): void {
    this.upTo = position;
    for (const [thread, read] of this.#readAhead ?? []) if (read <= position) this.#readAhead?.delete(thread);
  }

  #count(event: StoredEvent, alert: Alert | undefined, step: 1 | -1): void {
    const { threadId = MAIN_THREAD, position = 0, pdu } = event;
    if (alert === undefined || pdu.sender === this.#userId || this.ignored.has(pdu.sender)) return;
    const highlights = alert.isHighlight ? step : 0;
    this.add(threadId, { notifications: step, highlights, earliest: position, latest: position });
  }
}
