import { directRooms } from "@insula/accounts/account-data";
import { roomsReadIn } from "../../reading/unread.ts";
import { positionOf } from "../connections/connection.ts";
import { LIVE, type SentRoom } from "../connections/state.ts";
import type { Selected, Selection } from "../lists/selection.ts";
import type { Reading } from "../reading.ts";

/** A room about which there may be something to say. */
export interface Due extends Selected {
  /** Both are undefined if the client has never had the room. */
  readonly sent: SentRoom | undefined;
  readonly after: number | undefined;
  readonly isDirect: boolean;
  /** Whether the lists that it is in are news. */
  readonly hasMoved: boolean;
  /** Whether the viewer may have read some of it since the client was given its counts. */
  readonly mayBeRead: boolean;
}

/** Decides from memory. It notes in the connection which of the other rooms the client falls behind in. */
export async function findDue(reading: Reading, selection: Selection): Promise<Due[]> {
  const { tenant, viewer, request, connection, order, window } = reading;
  const { since } = window;
  for (const { roomId, activeAt } of order.rooms) {
    if (since === undefined || activeAt <= since) break;
    if (!selection.rooms.has(roomId)) connection.fallBehind(roomId, "events", since);
  }
  const read = await roomsReadIn(window);
  for (const roomId of read) {
    if (since !== undefined && !selection.rooms.has(roomId)) connection.fallBehind(roomId, "events", since);
  }
  if (selection.rooms.size === 0) return [];

  const direct = await directRooms(tenant, viewer.userId);
  const due: Due[] = [];
  for (const { room, match } of selection.rooms.values()) {
    const sent = connection.room(room.roomId);
    const isDirect = direct.has(room.roomId);
    const isRelisted = request.dialect.isAccepted && sent?.lists !== match.listsDigest;
    const isUnchanged =
      sent?.events === LIVE &&
      room.activeAt <= (since ?? 0) &&
      sent.timelineLimit === match.timelineLimit &&
      sent.requiredState === match.requiredState.digest &&
      sent.isDirect === isDirect;
    const mayBeRead = room.membership === "join" && (read.has(room.roomId) || sent?.events !== LIVE);
    if (isUnchanged && !isRelisted && !mayBeRead) continue;
    const hasMoved = isRelisted && match.lists.length > 0;
    due.push({ room, match, sent, after: positionOf(sent?.events, since), isDirect, hasMoved, mayBeRead });
  }
  return due;
}

/**
 * For a room that the viewer is not in: whether it goes in the reply even with no events. Each time that it does, it
 * must show how they stand, because deployed clients take a room that does not for a joined one.
 */
export function isRetold({ room, sent, after = 0, isDirect, hasMoved }: Due): boolean {
  return room.position > after || hasMoved || isDirect !== sent?.isDirect;
}

/** Notes that the client is up to date with the room. */
export function markSent({ connection, request }: Reading, due: Due, members: readonly number[]): void {
  const { room, match, sent, isDirect } = due;
  const { requiredState, timelineLimit } = match;
  const isJoined = room.membership === "join";
  connection.keepConfig(requiredState);
  connection.setRoom(room.roomId, {
    events: LIVE,
    receipts: isJoined ? (sent?.receipts ?? null) : null,
    // A client replaces all that it has of a room when it joins.
    accountData: isJoined && sent?.isJoined !== true ? null : (sent?.accountData ?? null),
    isJoined,
    isDirect,
    timelineLimit,
    requiredState: requiredState.digest,
    lists: request.dialect.isAccepted ? match.listsDigest : "",
    members,
  });
}
