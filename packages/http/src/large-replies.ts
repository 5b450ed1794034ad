import type { ServerResponse } from "node:http";
import { pipeline } from "node:stream/promises";
import { setImmediate } from "node:timers/promises";
import { counter, gauge } from "@insula/runtime";

const heldBytes = gauge("http_unsent_reply_bytes", "The size of the large replies that are still being read");
const droppedReaders = counter("http_slow_readers_dropped_total", "Large replies that were cut short");

/** In characters. A reply that is no longer than this is left to the socket. */
export const CHUNK_LENGTH = 64 * 1024;

interface Limits {
  /** What all readers together may keep in memory. */
  readonly budget: number;
  /** How long a reader is safe for when the budget is spent. */
  readonly graceMs: number;
  /** Past this no reader is safe but the newest. */
  readonly ceiling: number;
  /** How long any reader may take over one chunk. */
  readonly stallMs: number;
}

interface Reader {
  readonly response: ServerResponse;
  readonly length: number;
  readonly beganAt: number;
}

/** Writes large replies only as fast as they are read, and bounds the memory that slow readers hold. */
export class LargeReplies {
  readonly #limits: Limits;
  /** Oldest first. */
  readonly #readers = new Set<Reader>();
  #held = 0;

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  /** Rejects if the reply is cut short. `length` is that of all the pieces. */
  async send(response: ServerResponse, pieces: readonly string[], length: number): Promise<void> {
    const reader = { response, length, beganAt: performance.now() };
    const stall = setTimeout(() => this.#drop(reader), this.#limits.stallMs);
    this.#readers.add(reader);
    this.#hold(length);
    this.makeRoom();
    try {
      await pipeline(async function* () {
        for (const chunk of chunksOf(pieces)) {
          yield chunk;
          stall.refresh();
          await setImmediate();
        }
      }, response);
    } finally {
      clearTimeout(stall);
      this.#forget(reader);
    }
  }

  /** While the budget is spent, hangs up on whoever has been reading for longest. Says whether there is room. */
  makeRoom(): boolean {
    const { budget, graceMs, ceiling } = this.#limits;
    for (const reader of this.#readers) {
      const isCrowded = this.#held > ceiling && this.#readers.size > 1;
      if (this.#held <= budget || (!isCrowded && performance.now() - reader.beganAt < graceMs)) break;
      this.#drop(reader);
    }
    return this.#held <= budget;
  }

  #drop(reader: Reader): void {
    droppedReaders.inc();
    this.#forget(reader);
    reader.response.destroy();
  }

  #forget(reader: Reader): void {
    if (this.#readers.delete(reader)) this.#hold(-reader.length);
  }

  #hold(length: number): void {
    this.#held += length;
    heldBytes.set(this.#held);
  }
}

export const largeReplies = new LargeReplies({
  budget: 128 * 1024 * 1024,
  ceiling: 384 * 1024 * 1024,
  graceMs: 10_000,
  stallMs: 60_000,
});

/** A large piece is sliced and never joined to another, which would copy it and double what its reader holds. */
function* chunksOf(pieces: readonly string[]): Generator<string> {
  let begun = "";
  for (const piece of pieces) {
    let at = 0;
    while (begun.length + piece.length - at > CHUNK_LENGTH) {
      const full = at + CHUNK_LENGTH - begun.length;
      // Half a surrogate pair would be encoded as U+FFFD.
      const end = (piece.codePointAt(full - 1) ?? 0) > 0xffff ? full - 1 : full;
      yield begun + piece.slice(at, end);
      [begun, at] = ["", end];
    }
    begun += piece.slice(at);
  }
  yield begun;
}
