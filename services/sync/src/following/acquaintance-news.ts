import type { LoggedChange } from "@insula/store";

const KEPT = 64;

/**
 * The latest changes of presence and keys among one user's acquaintances. Without it, each of the user's syncs
 * would look through those of the whole tenant.
 */
export class AcquaintanceNews {
  /** Roughly in order. */
  readonly #changes: LoggedChange[] = [];
  /** None after this position is missing. */
  #completeAfter = Infinity;

  /** A change comes once for each room that the two users share. */
  add(change: LoggedChange): void {
    if (this.#changes.includes(change)) return;
    const dropped = this.#changes.push(change) > KEPT ? this.#changes.shift() : undefined;
    if (dropped !== undefined) this.lose(dropped);
  }

  lose({ position }: LoggedChange): void {
    this.#completeAfter = Math.max(this.#completeAfter, position);
  }

  /** The user's rooms are in doubt, so changes may go unheard until `resume`. */
  interrupt(): void {
    this.#completeAfter = Infinity;
  }

  resume(position: number): void {
    this.#completeAfter = position;
  }

  between(since: number, upTo: number): LoggedChange[] | undefined {
    if (since < this.#completeAfter) return undefined;
    return this.#changes.filter(({ position }) => position > since && position <= upTo);
  }
}
