import { depthOf, type EncodedEvent, type EventId, prevEventIds } from "@insula/protocol";
import { eventsById, listEvents, type Room, writeRoom } from "@insula/rooms";
import { depthOfJoin, openGap } from "@insula/rooms/backfill";
import { citedFirst } from "@insula/rooms/graph";
import { purgedBefore } from "@insula/rooms/purging";
import { type Missing, type Placed, placeLive } from "@insula/rooms/receiving";
import { z } from "zod";
import { type RoomSource, SOME_EVENTS, verifyFetched } from "../events/fetch.ts";
import { Puller } from "../events/pull.ts";
import { RawEvents } from "../events/verify.ts";
import { askServer, v1 } from "../requests/ask.ts";
import { chargeIfOutsider } from "./outsiders.ts";

/** Synapse gives no more than this at once. */
const EVENTS_PER_REQUEST = 20;
const MAX_REQUESTS = 10;

const MissingEvents = z.object({ events: RawEvents });

type Source = RoomSource & { readonly room: Room };

/** Places an event that a server sent, after the events before it that we lack. */
export async function placeAcrossGap(sender: Source, event: EncodedEvent): Promise<Placed | Missing> {
  const source: Source = {
    ...sender,
    charge: (events) => chargeIfOutsider(sender.tenant, sender.server, event.roomId, events),
  };
  const puller = new Puller(source);
  const first = await puller.place(event, placeLive);
  if (first.outcome !== "missing" || first.prevEvents.length === 0) return first;

  // What came before we joined is history, and must not reach clients as news. Nor must what has been purged.
  const horizon = await depthOfJoin(source.tenant, source.room);
  const purged = await purgedBefore(source.tenant, source.room);
  const isNews = ({ pdu }: EncodedEvent): boolean =>
    depthOf(pdu) >= horizon && (pdu.state_key !== undefined || pdu.origin_server_ts >= purged);
  const fetched = await fetchMissingEvents(source, event, first.prevEvents, isNews);
  // A server must be able to show what its own event follows.
  if (!first.prevEvents.every((id) => fetched.has(id))) return first;
  puller.offer(fetched.values());
  const news = [...fetched.values()].filter(isNews);

  async function placeAnchoring(next: EncodedEvent): Promise<Placed | Missing> {
    const result = await puller.place(next, placeLive);
    if (result.outcome !== "missing" || result.prevEvents.length === 0) return result;
    // For the event that was pushed at us, a server's word on the state is no substitute for what it could not show.
    const wasTried = (id: EventId): boolean => news.some(({ eventId }) => eventId === id);
    if (next === event && result.prevEvents.some(wasTried)) return result;
    const edges = (await puller.anchor(result.prevEvents)).filter(isNews).map(({ eventId }) => eventId);
    if (edges.length > 0) await writeRoom(source.tenant, event.roomId, (draft) => openGap(draft, { edges }));
    const anchored = await puller.place(next, placeLive);
    // One ancestor that cannot be verified, its server's keys being gone, must not cut off all that follows it.
    const isCutOff =
      anchored.outcome === "missing" && anchored.prevEvents.some((id) => puller.isUnobtainable(id));
    return isCutOff && next !== event ? puller.placeByState(next, placeLive) : anchored;
  }

  await puller.placeAll(citedFirst(news, prevEventIds), placeLive, placeAnchoring);
  return placeAnchoring(event);
}

/** Walks back from `event`. Whatever the server adds that is not an ancestor of it is ignored. */
async function fetchMissingEvents(
  source: Source,
  event: EncodedEvent,
  missing: readonly EventId[],
  isNews: (event: EncodedEvent) => boolean,
): Promise<Map<EventId, EncodedEvent>> {
  const { tenant, server, room } = source;
  const earliest = (await listEvents(tenant, room.extremities)).map(({ eventId }) => eventId);
  const fetched = new Map<EventId, EncodedEvent>();
  const wanted = new Set(missing);
  let latest = [event];
  for (let round = 0; round < MAX_REQUESTS && latest.length > 0; round++) {
    const body = {
      earliest_events: earliest,
      latest_events: latest.slice(0, EVENTS_PER_REQUEST).map(({ eventId }) => eventId),
      limit: EVENTS_PER_REQUEST,
    };
    const path = v1`/get_missing_events/${room.roomId}`;
    const { events: raw } = await askServer(
      source,
      server,
      { method: "POST", path, body, ...SOME_EVENTS },
      MissingEvents,
    );
    const events = await verifyFetched(source, raw.slice(-MAX_REQUESTS * EVENTS_PER_REQUEST));
    const offered = new Map(events.map((each) => [each.eventId, each]));
    const known = await eventsById(
      tenant,
      events.flatMap(({ pdu }) => prevEventIds(pdu)),
    );

    const before = fetched.size;
    for (const id of wanted) {
      const found = offered.get(id);
      if (found === undefined || fetched.has(id)) continue;
      fetched.set(id, found);
      if (!isNews(found)) continue;
      for (const prev of prevEventIds(found.pdu))
        if (known.get(prev)?.stateAfter === undefined) wanted.add(prev);
    }
    if (raw.length !== EVENTS_PER_REQUEST || fetched.size === before) break;
    const isOpen = (id: EventId): boolean => wanted.has(id) && !fetched.has(id);
    latest = [event, ...fetched.values()].filter(({ pdu }) => prevEventIds(pdu).some(isOpen));
  }
  return fetched;
}
