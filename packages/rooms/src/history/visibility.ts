import type { Membership } from "@insula/protocol";
import type { StoredEvent } from "../events/stored-event.ts";
import { NOW } from "../state/intervals.ts";
import { type Period, type Range, visibleRanges } from "./visible-ranges.ts";

/** What one user may see of one room. This is the only check of history visibility. */
export class RoomView {
  /** In order. An event is visible when one of these holds its position. */
  readonly ranges: readonly Range[];
  /** Whether the user may see every event that we have, and so, as far as is known, those that we lack. */
  readonly seesAllHistory: boolean;
  readonly #memberships: readonly Period<Membership>[];
  readonly #worldReadable: boolean;

  /**
   * `unfetched` is history that is still on other servers. It is hidden, since its events may be stored while this view
   * is in use, and nothing is known yet of who may see them.
   */
  constructor(
    memberships: readonly Period<Membership>[],
    visibilities: readonly Period<string>[],
    unfetched: readonly Range[] = [],
  ) {
    const known = visibleRanges(memberships, visibilities);
    const hidden = unfetched.map(([from, last]) => ({ from, to: last + 1, value: "joined" }));
    this.ranges =
      hidden.length === 0
        ? known
        : visibleRanges(
            memberships,
            [...visibilities, ...hidden].toSorted((a, b) => a.from - b.from),
          );
    this.seesAllHistory = known[0]?.[0] === -NOW && known[0][1] === NOW;
    this.#memberships = memberships;
    this.#worldReadable = visibilities.some(({ to, value }) => to === NOW && value === "world_readable");
  }

  static readonly NOTHING = new RoomView([], []);

  /** For a reader that knows the user to have been in the room for all that it reads. */
  static readonly JOINED_THROUGHOUT = new RoomView([{ from: -NOW, to: NOW, value: "join" }], []);

  /** Roughly the bytes that it keeps alive. */
  get size(): number {
    return 150 + 80 * (this.ranges.length + this.#memberships.length);
  }

  canSee({ position }: Pick<StoredEvent, "position">): boolean {
    return (
      position !== undefined && this.ranges.some(([first, last]) => first <= position && position <= last)
    );
  }

  /**
   * The state is known all along a stretch that the user sees, and just before it. A lone event, such as the one
   * that withdrew their invite, shows nothing of the state.
   */
  canSeeStateAt(position: number): boolean {
    return this.ranges.some(([first, last]) => first < last && first - 1 <= position && position <= last);
  }

  /** Including any change made at that position. */
  membershipAt({ position }: Pick<StoredEvent, "position">): Membership {
    if (position === undefined) return "leave";
    return this.#memberships.findLast(({ from, to }) => from <= position && position < to)?.value ?? "leave";
  }

  /** Where the user first had a membership. */
  get arrival(): number | undefined {
    return this.#memberships[0]?.from;
  }

  joinedBefore(position: number): boolean {
    return this.#memberships.some(({ from, value }) => value === "join" && from < position);
  }

  /**
   * The latest position whose state the user may read: `NOW` for a member or in a world-readable room, and
   * otherwise where they last stopped being a member. Undefined if they may read nothing of the room.
   */
  get readsUpTo(): number | undefined {
    return this.#worldReadable ? NOW : this.#memberships.findLast(({ value }) => value === "join")?.to;
  }
}

/** State is shown whoever sent it. https://spec.matrix.org/v1.19/client-server-api/#ignoring-users */
export function isIgnored({ pdu }: Pick<StoredEvent, "pdu">, ignored: ReadonlySet<string>): boolean {
  return pdu.state_key === undefined && ignored.has(pdu.sender);
}
