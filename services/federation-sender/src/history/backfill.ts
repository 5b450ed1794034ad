// https://spec.matrix.org/v1.19/server-server-api/#backfilling-and-retrieving-missing-events
import {
  askServer,
  type Federation,
  Pdus,
  PeerError,
  Puller,
  type RoomSource,
  SOME_EVENTS,
  tryInTurn,
  unlessPeerFails,
  v1,
  verifyEvents,
} from "@insula/federation";
import type { ServiceContext } from "@insula/http";
import {
  type EncodedEvent,
  type EventId,
  prevEventIds,
  type RoomId,
  type ServerName,
  serverNameOf,
} from "@insula/protocol";
import { findRoom, joinedServers, type Room, stateOf, writeRoom } from "@insula/rooms";
import { fillGap, frontierOf } from "@insula/rooms/backfill";
import { citedFirst } from "@insula/rooms/graph";
import { onceWhole } from "@insula/rooms/partial-state";
import { placeInPast } from "@insula/rooms/receiving";
import { backfillCall } from "@insula/rooms/remote";
import { perTenant, type Tenant, unlessUnavailable } from "@insula/tenants";

const EVENTS_PER_PAGE = 100;
const TURNS = { maxServers: 5, withinMs: 15_000 };
/** After every server has failed, readers are not kept waiting again for this long. */
const REST_MS = 30_000;
const MEMBERS_WAIT_MS = 10_000;
const WAITED_KEPT_MS = 60 * 60_000;

const inFlight = perTenant(() => new Map<string, Promise<boolean>>());

export function serveBackfill({ tenants, egress }: ServiceContext): Promise<void> {
  return tenants.serve(backfillCall, (tenant, { roomId, bottom }) => {
    const [running, key] = [inFlight(tenant), `backfill:${bottom}:${roomId}`];
    const run =
      running.get(key) ??
      backfill({ tenant, egress }, roomId, bottom, key).finally(() => running.delete(key));
    running.set(key, run);
    return run;
  });
}

async function backfill(
  federation: Federation,
  roomId: RoomId,
  bottom: number,
  key: string,
): Promise<boolean> {
  const { tenant } = federation;
  const room = await findRoom(tenant, roomId);
  if (room === undefined || (await unlessUnavailable(tenant.cache.get(key))) !== undefined) return false;
  if (room.isPartial) await waitForMembers(tenant, room);
  const servers = await likelyServers(tenant, room);
  if (servers.length === 0) return false;
  const filled = await unlessPeerFails(
    tryInTurn(federation, servers, TURNS, (server) => fillFrom({ ...federation, server, room }, bottom)),
  );
  if (filled === undefined) await unlessUnavailable(tenant.cache.set(key, "", REST_MS));
  return filled ?? false;
}

/** History needs the members that a join left out, so it gives their job one chance to spare it the same fetch. */
export async function waitForMembers(tenant: Tenant, room: Room): Promise<void> {
  const key = `waited-for-members:${room.roomId}`;
  if ((await unlessUnavailable(tenant.cache.get(key))) !== undefined) return;
  await onceWhole(tenant, room, MEMBERS_WAIT_MS);
  await unlessUnavailable(tenant.cache.set(key, "", WAITED_KEPT_MS));
}

/** The servers of those who hold power have usually been in the room longest. None answers once we have left. */
export async function likelyServers(tenant: Tenant, room: Room): Promise<ServerName[]> {
  const joined = await joinedServers(tenant, room);
  if (!joined.has(tenant.serverName)) return [];
  const levels = await stateOf(tenant, room).powerLevels();
  const ranked = levels.listedUsers().toSorted((a, b) => levels.user(b) - levels.user(a));
  return [...ranked.map(serverNameOf), ...joined].filter(
    (server) => joined.has(server) && server !== tenant.serverName,
  );
}

async function fillFrom(source: RoomSource & { room: Room }, bottom: number): Promise<true> {
  const { tenant, server, room } = source;
  const frontier = await frontierOf(tenant, room, bottom);
  if (frontier === undefined) return true;
  const query = { v: frontier.edges, limit: EVENTS_PER_PAGE };
  const { pdus } = await askServer(
    source,
    server,
    { path: v1`/backfill/${room.roomId}`, query, ...SOME_EVENTS },
    Pdus,
  );
  const page = leadingBackFrom(
    frontier.edges,
    await verifyEvents(source, room, pdus.slice(0, 2 * EVENTS_PER_PAGE), { isBackfilled: true }),
  );

  const puller = new Puller(source);
  puller.offer(page);
  await puller.placeAll(citedFirst(page, prevEventIds), placeInPast, async (event) => {
    if ((await puller.place(event, placeInPast)).outcome === "missing")
      await puller.placeByState(event, placeInPast);
  });
  const ids = page.map(({ eventId }) => eventId);
  if (await writeRoom(tenant, room.roomId, (draft) => fillGap(draft, bottom, ids))) return true;
  if ((await frontierOf(tenant, room, bottom))?.next !== frontier.next) return true;
  throw new PeerError(`${server} has no more of the room's history`);
}

/** Whatever else the server adds is ignored. */
function leadingBackFrom(edges: readonly EventId[], events: readonly EncodedEvent[]): EncodedEvent[] {
  const offered = new Map(events.map((event) => [event.eventId, event]));
  const reached = new Set(edges);
  for (const id of reached) {
    const event = offered.get(id);
    if (event !== undefined) for (const prev of prevEventIds(event.pdu)) reached.add(prev);
  }
  return events.filter(({ eventId }) => reached.has(eventId));
}
