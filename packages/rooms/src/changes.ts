import type { Change } from "@insula/store";

/**
 * An event joined the timeline of `roomId`, and `ref` is its nid. If it changed the current state, and nothing
 * else did, `key` is its type, and for a member event `userId` is the member.
 */
export const EVENT_CHANGE = "event";

/**
 * The current state of `roomId` changed in a way that its timeline does not explain: forks were resolved, or the
 * state came from another server. One more follows, with `userId`, for each local user whose membership changed.
 */
export const STATE_CHANGE = "state";

/** The stored event whose nid is `ref` was altered, as by a redaction. If it is current state, `key` is its type. */
export const REWRITE_CHANGE = "rewrite";

/** The event whose nid is `ref` was redacted, and no longer notifies anyone. */
export const WITHDRAWAL_CHANGE = "withdrawal";

/** An event left the timeline of `roomId`, having been rejected once the room's state was whole. */
export const RETRACTION_CHANGE = "retraction";

/** An event of `roomId` names the one whose id is `key` as its parent. */
export const RELATION_CHANGE = "relation";

/** Events of `roomId` were deleted. `key` lists their nids, with commas, unless the whole room is gone. */
export const PURGE_CHANGE = "purge";

/** A write to `roomId` that clients are not told of, such as storing a rejected event. */
export const QUIET_CHANGE = "quiet";

/** `userId` forgot `roomId`. */
export const FORGET_CHANGE = "forget";

/** Whether it is a change to a room's timeline or state. */
export function isNews({ kind }: Change): boolean {
  return kind === EVENT_CHANGE || kind === STATE_CHANGE;
}

/** Whether the change may have altered how `userId` stands in `roomId`. */
export function isMembershipChange(change: Change): change is Change & { roomId: string; userId: string } {
  const { kind, roomId, userId } = change;
  if (userId === undefined || roomId === undefined) return false;
  return kind === EVENT_CHANGE || kind === STATE_CHANGE || kind === FORGET_CHANGE;
}
