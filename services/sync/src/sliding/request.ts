// A request as the engine sees it, whichever dialect it came in.
import type { PresenceState } from "@insula/rooms/presence";
import type { StateRule } from "./rooms/required-state.ts";

export interface RoomConfig {
  readonly timelineLimit: number;
  /** State that any of these matches is sent. */
  readonly rules: readonly StateRule[];
}

/** Each that is set must hold. */
export interface RoomFilter {
  readonly is_dm?: boolean;
  readonly is_encrypted?: boolean;
  readonly is_invited?: boolean;
  readonly spaces?: readonly string[];
  readonly room_types?: readonly (string | null)[];
  readonly not_room_types?: readonly (string | null)[];
  readonly tags?: readonly string[];
  readonly not_tags?: readonly string[];
}

export interface List extends RoomConfig {
  /** Inclusive. Undefined stands for all. */
  readonly ranges: readonly (readonly [first: number, last: number])[] | undefined;
  readonly filter: RoomFilter;
}

/** The lists and the subscriptions whose rooms an extension covers. Undefined, or a `*`, stands for all. */
export interface Scope {
  readonly lists?: readonly string[];
  readonly rooms?: readonly string[];
}

/** Only those that are enabled. */
export interface Extensions {
  readonly to_device?: { readonly since?: number; readonly limit?: number };
  readonly e2ee?: object;
  readonly account_data?: Scope;
  readonly receipts?: Scope;
  readonly typing?: Scope;
  readonly presence?: object;
  readonly "io.element.msc4308.thread_subscriptions"?: { readonly limit?: number };
}

/** How the dialects' replies differ. */
export interface Dialect {
  readonly strippedStateKey: string;
  readonly expandedTimelineKey: string;
  /** Whether its clients know `membership`, `lists`, state stubs, and stripped state in a room that was left. */
  readonly isAccepted: boolean;
}

export interface SlidingRequest {
  readonly dialect: Dialect;
  readonly connectionId: string;
  readonly pos: string | undefined;
  readonly timeoutMs: number;
  readonly presence: PresenceState;
  readonly lists: ReadonlyMap<string, List>;
  readonly subscriptions: ReadonlyMap<string, RoomConfig>;
  readonly extensions: Extensions;
}
