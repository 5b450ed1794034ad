import type { EncodedEvent, MatrixError } from "@insula/protocol";

/** A policy server's answer. Unless it refused, the event bears its signature. */
export interface Opinion {
  readonly event: EncodedEvent;
  readonly refusal?: MatrixError;
}

/**
 * Thrown by a write's work when it must wait for something. The write runs again once `wait` has ended, and finds
 * any opinion that it gave in the draft.
 */
export class Postponement extends Error {
  override readonly name = "Postponement";
  readonly wait: () => Promise<Opinion | void>;

  constructor(wait: () => Promise<Opinion | void>) {
    super("The write must wait");
    this.wait = wait;
  }
}
