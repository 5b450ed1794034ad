// What a room's own row keeps for the lists of sliding sync.
import type { RoomEvent } from "@insula/protocol";
import { type Change, positionOf } from "@insula/store";
import { isNews } from "../changes.ts";

/** The events that MSC4186 calls proper activity. */
const BUMPING: ReadonlySet<string> = new Set([
  "m.room.create",
  "m.room.message",
  "m.room.encrypted",
  "m.sticker",
  "m.call.invite",
  "m.poll.start",
  "org.matrix.msc3381.poll.start",
  "m.beacon_info",
  "org.matrix.msc3672.beacon_info",
]);

export function isBumping({ pdu }: RoomEvent): boolean {
  return BUMPING.has(pdu.type);
}

/** Either is undefined if a write leaves it as it was. */
export interface Activity {
  readonly activeAt: ReturnType<typeof positionOf> | undefined;
  readonly bumpedAt: ReturnType<typeof positionOf> | undefined;
}

export function activityOf(
  changes: readonly Change[],
  events: readonly { readonly event: RoomEvent; readonly change?: Change }[],
): Activity {
  const news = changes.findLast(isNews);
  const bump = events.findLast(({ event, change }) => change !== undefined && isBumping(event))?.change;
  return { activeAt: news && positionOf(news), bumpedAt: bump && positionOf(bump) };
}
