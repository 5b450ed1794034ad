// https://spec.matrix.org/v1.19/server-server-api/#get_matrixfederationv1timestamp_to_eventroomid
import {
  askServer,
  type Federation,
  fetchEvent,
  PeerError,
  Puller,
  type RoomSource,
  tryInTurn,
  unlessPeerFails,
  v1,
} from "@insula/federation";
import type { ServiceContext } from "@insula/http";
import { EventId, type RoomEvent } from "@insula/protocol";
import { eventNearDate, findEvent, findRoom, type Room, RoomView } from "@insula/rooms";
import { dateCall, type DateQuestion } from "@insula/rooms/backfill";
import { purgedBefore } from "@insula/rooms/purging";
import { placeInPast } from "@insula/rooms/receiving";
import { z } from "zod";
import { likelyServers, waitForMembers } from "./backfill.ts";

const TURNS = { maxServers: 3, withinMs: 8000 };
const TIMEOUT_MS = 5000;

/** The time that comes with it is only the server's word, so the event's own is used. */
const Answer = z.object({ event_id: EventId });

export function serveDates({ tenants, egress }: ServiceContext): Promise<void> {
  return tenants.serve(
    dateCall,
    async (tenant, question) => (await findByDate({ tenant, egress }, question)) ?? null,
  );
}

async function findByDate(federation: Federation, question: DateQuestion): Promise<EventId | undefined> {
  const { tenant } = federation;
  const room = await findRoom(tenant, question.roomId);
  if (room === undefined) return undefined;
  if (room.isPartial) await waitForMembers(tenant, room);
  const servers = await likelyServers(tenant, room);
  if (servers.length === 0) return undefined;

  const [ours, purged] = await Promise.all([
    eventNearDate(tenant, room, { ...question, view: RoomView.JOINED_THROUGHOUT }),
    purgedBefore(tenant, room),
  ]);
  const distanceTo = ({ pdu }: RoomEvent): number =>
    (pdu.origin_server_ts - question.timestamp) * (question.direction === "f" ? 1 : -1);
  const isWanted = (event: RoomEvent): boolean =>
    event.roomId === room.roomId &&
    distanceTo(event) >= 0 &&
    (ours === undefined || distanceTo(event) <= distanceTo(ours)) &&
    (event.pdu.state_key !== undefined || event.pdu.origin_server_ts >= purged);
  return unlessPeerFails(
    tryInTurn(federation, servers, TURNS, (server) =>
      ask({ ...federation, server, room }, question, isWanted),
    ),
  );
}

async function ask(
  source: RoomSource & { room: Room },
  { roomId, timestamp: ts, direction: dir }: DateQuestion,
  isWanted: (event: RoomEvent) => boolean,
): Promise<EventId> {
  const { tenant, server } = source;
  const request = { path: v1`/timestamp_to_event/${roomId}`, query: { ts, dir }, timeoutMs: TIMEOUT_MS };
  const { event_id: eventId } = await askServer(source, server, request, Answer);
  const held = await findEvent(tenant, eventId);
  if (held?.position !== undefined && isWanted(held)) return eventId;
  const event = await fetchEvent(source, eventId, TIMEOUT_MS);
  if (!isWanted(held ?? event)) throw new PeerError(`${server} knows of no nearer event`);

  const puller = new Puller(source);
  let placed = await puller.place(event, placeInPast);
  if (placed.outcome === "missing") placed = await puller.placeByState(event, placeInPast);
  if (placed.outcome !== "accepted")
    throw new PeerError(`${server} named an event that the room does not allow`);
  return eventId;
}
