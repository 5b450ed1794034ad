// A state event that lost in state resolution is part of the timeline, and a client without `state_after` takes it
// for the room's state. So the token names it, and the very next reply holds nothing but the event that won.
import type { RoomId } from "@insula/protocol";
import { eventsByNid, findState, paginationToken, type StoredEvent } from "@insula/rooms";
import type { RoomUpdate } from "../reading/room-updates.ts";
import { readUnread, unreadFields } from "../reading/unread.ts";
import type { Window } from "../reading/window.ts";
import { eventRenderer } from "../rendering/events.ts";
import { batchText, objectPieces, objectText } from "../rendering/json-text.ts";
import { losersIn } from "./room-state.ts";
import type { Part, Sync } from "./section.ts";

/** Any more are left in the gap before the timeline, so that the token stays short. */
const MAX_OWED = 8;

/** The losers that one reply shows. */
export class Corrections {
  readonly #owed = new Set<number>();

  /** Takes on those of the updates' losers that there is a winner to set against. */
  async takeOn(window: Window, updates: readonly RoomUpdate[]): Promise<void> {
    for (const loser of updates.flatMap(losersIn).slice(0, MAX_OWED - this.#owed.size)) {
      if ((await winnerOver(window, loser)) !== undefined) this.#owed.add(loser.nid);
    }
  }

  get owed(): ReadonlySet<number> {
    return this.#owed;
  }

  get mark(): string {
    return Array.from(this.#owed, (nid) => nid.toString(36)).join(".");
  }
}

/** Stands in for the rooms of a reply whose window is empty. */
export async function correctionsSection({ window, filter, marks }: Sync): Promise<Part> {
  const { tenant, viewer } = window;
  const nids = (marks?.corrections ?? "").split(".", MAX_OWED).map((text) => Number.parseInt(text, 36));
  const losers = await eventsByNid(tenant, nids.filter(Number.isSafeInteger));
  const found = await Promise.all(Array.from(losers.values(), (loser) => winnerOver(window, loser)));
  const winners = found.filter((winner) => winner !== undefined);
  const render = await eventRenderer(tenant, winners, {
    viewer,
    viewOf: () => undefined,
    format: filter.event_format === "federation" ? "federation" : "client-without-room",
    fields: filter.event_fields,
    bundles: new Map(),
  });
  const timeline = `{"events":[],"limited":false,"prev_batch":"${paginationToken(window.upTo)}"}`;
  const roomIds = [...new Set(winners.map(({ roomId }) => roomId))];
  const unread = await readUnread(window, roomIds);
  const byThread = filter.room?.timeline?.unread_thread_notifications === true;
  const join = roomIds.map((roomId): [RoomId, string] => {
    const state = batchText(winners.filter((winner) => winner.roomId === roomId).map(render));
    return [roomId, objectText({ timeline, state, ...unreadFields(unread.get(roomId), byThread) })];
  });
  return {
    fields: { rooms: objectPieces([["join", objectPieces(join)]]) },
    hasNews: true,
    marks: { typing: marks?.typing, members: marks?.members },
  };
}

/** A mark may be forged, so this gives only what a member could ask for anyway. */
async function winnerOver(
  { tenant, viewer }: Window,
  { roomId, pdu }: StoredEvent,
): Promise<StoredEvent | undefined> {
  const state = await findState(tenant, roomId);
  if (pdu.state_key === undefined || (await state?.membership(viewer.userId)) !== "join") return undefined;
  return state?.get(pdu.type, pdu.state_key);
}
