import type { StoredEvent } from "@insula/rooms";

/** Enough for the people who are talking at any one time, and short enough for a URL. */
const REMEMBERED = 24;

/**
 * The member events that a lazy-loading client was last sent. They travel in its token, so any replica can leave
 * out what is redundant, and a reply that was lost never counts as sent.
 */
export class SentMembers {
  readonly #before: ReadonlySet<string>;
  readonly #after: Set<string>;

  constructor(mark: string | undefined) {
    this.#before = new Set(mark ? mark.split(".") : []);
    this.#after = new Set(this.#before);
  }

  has({ nid }: StoredEvent): boolean {
    return this.#before.has(nid.toString(36));
  }

  /** Makes it the last to be forgotten. */
  add({ nid }: StoredEvent): void {
    this.#after.delete(nid.toString(36));
    this.#after.add(nid.toString(36));
  }

  get mark(): string {
    return [...this.#after].slice(-REMEMBERED).join(".");
  }
}
