// The event stream has no gaps: it gives the oldest events first, and ends early if there are too many.
import { ignoredUsers } from "@insula/accounts/account-data";
import type { Requester } from "@insula/http";
import { forbidden, type JsonObject, type RoomId } from "@insula/protocol";
import {
  findRoom,
  isIgnored,
  NOW,
  readTimeline,
  type RoomView,
  type StoredEvent,
  toClientEvents,
  viewOf,
} from "@insula/rooms";
import { inSlices, readPages } from "@insula/rooms/batches";
import type { Tenant } from "@insula/tenants";
import { isUnwantedInvite } from "../reading/pending.ts";
import { readAccountDataChanges } from "../reading/account-data.ts";
import { readEphemeral } from "../reading/ephemeral.ts";
import { readPresenceChanges } from "../reading/presence.ts";
import type { Standing } from "../reading/standings.ts";
import { pageRequest, readReaches } from "../reading/timelines.ts";
import type { SyncToken } from "../reading/token.ts";
import { openWindow, type Window } from "../reading/window.ts";
import { withUserId } from "./presence.ts";

export interface Chunk {
  readonly next: SyncToken;
  readonly chunk: readonly JsonObject[];
  readonly hasNews: boolean;
}

interface Entry {
  readonly event: StoredEvent;
  readonly position: number;
  readonly view: RoomView;
}

const MAX_EVENTS = 100;

/** Everything that concerns the viewer. */
export async function readOwnStream(tenant: Tenant, viewer: Requester, from: SyncToken): Promise<Chunk> {
  const whole = await openWindow(tenant, viewer, from.position);
  const all = await inSlices(whole.standings, (slice) => readEntries(whole, slice));
  const entries = all.toSorted((a, b) => a.position - b.position).slice(0, MAX_EVENTS);
  const upTo = entries[MAX_EVENTS - 1]?.position;
  const window = upTo === undefined ? whole : await openWindow(tenant, viewer, from.position, { upTo });

  const views = new Map(entries.map(({ event, view }) => [event.roomNid, view]));
  const events = entries.map(({ event }) => event).filter((event) => !isUnwanted(event, window));
  const { rooms: ephemeral, typing } = await readEphemeral(window, from.marks.typing ?? "");
  const accountData = await readAccountDataChanges(window);
  const chunk: JsonObject[] = [
    ...(await toClientEvents(tenant, events, { viewer, viewOf: ({ roomNid }) => views.get(roomNid) })),
    ...[...ephemeral, ...accountData.rooms].flatMap(([roomId, inRoom]) =>
      inRoom.map(({ type, content }) => ({ type, content, room_id: roomId })),
    ),
    ...accountData.global.map(({ type, content }) => ({ type, content })),
    ...(await readPresenceChanges(window)).map(withUserId),
  ];
  // Events that were left out still used up the chunk, and more may be waiting behind them.
  const hasNews = chunk.length > 0 || window !== whole;
  return { next: { position: window.upTo, marks: { typing } }, chunk, hasNews };
}

async function readEntries(window: Window, standings: readonly Standing[]): Promise<Entry[]> {
  const reaches = await readReaches(window, standings);
  const pages = await readPages(
    window.tenant,
    reaches.map((reach) => pageRequest(window, reach, window.since)),
    { end: "oldest", limit: MAX_EVENTS },
  );
  return reaches.flatMap(({ standing, view, end, ownEvent }) => {
    const events = pages.get(standing.roomNid)?.events ?? [];
    const entries = events.map((event) => ({ event, view, position: event.position ?? end }));
    // An invite from another server, for one, is in no timeline.
    if (ownEvent !== undefined && ownEvent.position !== end)
      entries.push({ event: ownEvent, view, position: end });
    return entries;
  });
}

function isUnwanted(event: StoredEvent, window: Window): boolean {
  return isIgnored(event, window.ignored) || isUnwantedInvite(event, window);
}

/** One room's timeline, for a member, or for anyone while the room is world-readable. */
export async function readRoomStream(
  tenant: Tenant,
  viewer: Requester,
  from: SyncToken,
  roomId: RoomId,
): Promise<Chunk> {
  const upTo = tenant.feed.position;
  const room = await findRoom(tenant, roomId);
  if (room === undefined) throw cannotPeek();
  const [view, ignored] = await Promise.all([
    viewOf(tenant, viewer.userId, room),
    ignoredUsers(tenant, viewer.userId),
  ]);
  const { events, next } = await readTimeline(tenant, room, {
    view,
    direction: "f",
    after: from.position,
    upTo,
    limit: MAX_EVENTS,
    keep: (event) => !isIgnored(event, ignored),
  });
  // Whoever was watching is told of the event that shut them out before they are refused.
  if (view.readsUpTo !== NOW && !view.ranges.some(([, last]) => last > from.position)) throw cannotPeek();
  const chunk = await toClientEvents(tenant, events, { viewer, viewOf: () => view });
  return {
    next: { position: next ?? upTo, marks: from.marks },
    chunk,
    hasNews: chunk.length > 0 || next !== undefined,
  };
}

function cannotPeek(): Error {
  return forbidden("You are not in that room, and it is not world-readable");
}
