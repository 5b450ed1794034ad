// Rooms as the original API gives them, in `/initialSync` and `/rooms/{roomId}/initialSync`.
import { ignoredUsers, readAccountData } from "@insula/accounts/account-data";
import { queryCount, type Requester } from "@insula/http";
import type { JsonObject, RoomId } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { gapsOf } from "../backfill/gaps.ts";
import { isAboveIsland } from "../backfill/islands.ts";
import { rangesWithin, readPages, readSpans } from "../batches/index.ts";
import { publishedAmong } from "../directory/entry.ts";
import { toClientEvents } from "../events/client-format.ts";
import type { StoredEvent } from "../events/stored-event.ts";
import { paginationToken } from "../history/tokens.ts";
import { viewsOf } from "../history/views.ts";
import { isIgnored } from "../history/visibility.ts";
import { readReceipts, receiptEvent } from "../receipts/index.ts";
import { NOW } from "../state/intervals.ts";

export const SnapshotLimit = queryCount(500).default(10);

interface Snapshot {
  /** The spec's `RoomInfo`. */
  readonly info: JsonObject;
  /** One `m.receipt` event, or none. */
  readonly receipts: JsonObject[];
}

/**
 * Each room as it was at `upTo`, or when the viewer left it. A room of which they may read nothing is left out.
 * The number of queries does not depend on the number of rooms.
 */
export async function readSnapshots(
  tenant: Tenant,
  viewer: Requester,
  wanted: readonly { readonly roomId: RoomId; readonly roomNid: number }[],
  { upTo, limit }: { readonly upTo: number; readonly limit: number },
): Promise<Snapshot[]> {
  const { userId } = viewer;
  const roomNids = wanted.map(({ roomNid }) => roomNid);
  const [views, ignored, gaps] = await Promise.all([
    viewsOf(tenant, userId, wanted),
    ignoredUsers(tenant, userId),
    gapsOf(
      tenant,
      wanted.map(({ roomId }) => roomId),
    ),
  ]);
  const rooms = wanted.flatMap(({ roomId, roomNid }) => {
    const view = views.get(roomNid);
    if (view?.readsUpTo === undefined) return [];
    const end = Math.min(view.readsUpTo, upTo);
    const membership = view.membershipAt({ position: upTo });
    const after = gaps.get(roomId)?.find((gap) => gap.isOpen && isAboveIsland(gap))?.next ?? -NOW;
    return { roomId, roomNid, membership, start: end, end, ranges: rangesWithin(view.ranges, after, end) };
  });
  const joined = rooms.filter(({ membership }) => membership === "join").map(({ roomId }) => roomId);
  const [pages, states, accountData, receipts, published] = await Promise.all([
    readPages(tenant, rooms, { end: "newest", limit, keep: (event) => !isIgnored(event, ignored) }),
    readSpans(
      tenant,
      rooms.map((room) => ({ ...room, select: "all" })),
    ),
    readAccountData(tenant, userId, { upTo, roomIds: rooms.map(({ roomId }) => roomId), global: false }),
    readReceipts(tenant, userId, { roomIds: joined, upTo }),
    publishedAmong(tenant, roomNids),
  ]);

  const messages = [...pages.values()].flatMap((page) => page.events);
  const state = [...states.values()].flat().map((span) => span.event);
  const present = async (events: StoredEvent[]): Promise<(roomId: RoomId) => JsonObject[]> => {
    const formatted = await toClientEvents(tenant, events, {
      viewer,
      viewOf: ({ roomNid }) => views.get(roomNid),
    });
    return (roomId) => formatted.filter((event) => event["room_id"] === roomId);
  };
  const [messagesIn, stateIn] = await Promise.all([present(messages), present(state)]);

  return rooms.map(({ roomId, roomNid, membership, end }) => {
    const start = (pages.get(roomNid)?.events[0]?.position ?? end + 1) - 1;
    const hasMemberEvent = states
      .get(roomNid)
      ?.some(({ event: { pdu } }) => pdu.type === "m.room.member" && pdu.state_key === userId);
    const read = (receipts.get(roomId) ?? []).filter((receipt) => !ignored.has(receipt.userId));
    return {
      info: {
        room_id: roomId,
        // The original API knows nothing of knocking.
        membership: hasMemberEvent === true && membership !== "knock" ? membership : undefined,
        messages: { chunk: messagesIn(roomId), start: paginationToken(start), end: paginationToken(end) },
        state: stateIn(roomId),
        visibility: published.has(roomNid) ? "public" : "private",
        account_data: (accountData.rooms.get(roomId) ?? []).map(({ type, content }) => ({ type, content })),
      },
      receipts: read.length === 0 ? [] : [{ ...receiptEvent(read), room_id: roomId }],
    };
  });
}
