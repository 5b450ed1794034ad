import {
  type EncodedEvent,
  EventId,
  type Json,
  jsonList,
  prevEventIds,
  type RoomEvent,
  type ServerName,
} from "@insula/protocol";
import { findEvent } from "@insula/rooms";
import { idsAfter, storeOutliers, unjudgedAmong } from "@insula/rooms/receiving";
import { Semaphore } from "@insula/runtime";
import { z } from "zod";
import type { Federation } from "../context.ts";
import type { MissingKeys } from "../keys/missing.ts";
import { askServer, v1 } from "../requests/ask.ts";
import { PeerError, unlessPeerFails } from "../requests/errors.ts";
import { RawEvents, type RoomOfVersion, type Verified, verifyEvents } from "./verify.ts";

/** One room on one other server. */
export interface RoomSource extends Federation {
  readonly server: ServerName;
  readonly room: RoomOfVersion;
  /** Sees the events of each answer before any is stored, and throws to refuse them. */
  readonly charge?: (events: readonly EncodedEvent[]) => Promise<void>;
  readonly missingKeys?: MissingKeys;
}

const MB = 1024 * 1024;
/** For a reply that may hold a room's whole state. */
export const WHOLE_STATE = { timeoutMs: 120_000, maxBytes: 200 * MB, holdsEvents: true };
/** For a reply of up to a hundred events. */
export const SOME_EVENTS = { timeoutMs: 20_000, maxBytes: 16 * MB, holdsEvents: true };
const ALL_IDS = { timeoutMs: 30_000, maxBytes: 32 * MB };

/** Past this, one request for the whole state is cheaper. */
const MAX_SINGLE_FETCHES = 100;
const FETCHES_AT_ONCE = 8;

export const Pdus = z.object({ pdus: RawEvents });
const AuthChain = z.object({ auth_chain: RawEvents });
const State = z.object({ pdus: RawEvents, auth_chain: RawEvents });
const StateIds = z.object({ pdu_ids: jsonList(EventId), auth_chain_ids: jsonList(EventId) });

export async function verifyFetched(source: RoomSource, raw: readonly Json[]): Promise<Verified[]> {
  const events = await verifyEvents(source, source.room, raw, { missingKeys: source.missingKeys });
  await source.charge?.(events);
  return events;
}

/** Checked for format and signatures only. */
export async function fetchEvent(
  source: RoomSource,
  eventId: EventId,
  timeoutMs?: number,
): Promise<Verified> {
  const request = { path: v1`/event/${eventId}`, holdsEvents: true, timeoutMs };
  const { pdus } = await askServer(source, source.server, request, Pdus);
  const [event] = await verifyFetched(source, pdus.slice(0, 1));
  if (event?.eventId !== eventId) throw new PeerError(`${source.server} gave no valid copy of ${eventId}`);
  return event;
}

/** Fetches, judges and stores what the event rests on. */
export async function fetchAuthChain(source: RoomSource, eventId: EventId): Promise<void> {
  const { tenant, server, room } = source;
  const request = { path: v1`/event_auth/${room.roomId}/${eventId}`, ...SOME_EVENTS };
  const { auth_chain: chain } = await askServer(source, server, request, AuthChain);
  await storeOutliers(tenant, room.roomId, await verifyFetched(source, chain));
}

/** Gives the ids of the state before the event, having fetched, judged and stored those that were new. */
export async function fetchStateBefore(source: RoomSource, eventId: EventId): Promise<EventId[]> {
  const { ids, unknown } = await fetchStateIds(source, eventId, ALL_IDS);
  const events =
    unknown.length > MAX_SINGLE_FETCHES
      ? await fetchState(source, eventId)
      : await fetchEach(source, unknown);
  await storeOutliers(source.tenant, source.room.roomId, events);
  return ids;
}

/**
 * The ids of the state that one of our joins was made in. Like other servers, we ask at the event that the join
 * follows. We ask at the join if it follows several, which would each cost a whole state, or one that we may not read.
 */
export async function fetchStateAtJoin(
  source: RoomSource,
  join: RoomEvent,
  idLimits = ALL_IDS,
): Promise<EventId[]> {
  const [prevId, ...others] = prevEventIds(join.pdu);
  const after =
    prevId !== undefined && others.length === 0 ? await fetchStateAfter(source, prevId, idLimits) : undefined;
  return after ?? fetchWholeState(source, join.eventId, idLimits);
}

/** Undefined if the event cannot be had, or sets state and cannot be had in full. */
async function fetchStateAfter(
  source: RoomSource,
  eventId: EventId,
  idLimits: typeof ALL_IDS,
): Promise<EventId[] | undefined> {
  const { tenant, room } = source;
  const held = await findEvent(tenant, eventId);
  const fetched = held ? undefined : await unlessPeerFails(fetchEvent(source, eventId, idLimits.timeoutMs));
  const event = held ?? fetched;
  if (event?.roomId !== room.roomId) return undefined;
  if (event.pdu.state_key === undefined) return fetchWholeState(source, eventId, idLimits);
  if (fetched?.redacted === true) return undefined;
  const before = await fetchWholeState(source, eventId, idLimits);
  if (fetched !== undefined) await storeOutliers(tenant, room.roomId, [fetched]);
  return idsAfter(tenant, before, eventId);
}

/**
 * Like `fetchStateBefore`, but no failed request for events leaves a hole in the state: it throws instead. A key that
 * cannot be had does leave one, and `missingKeys` is told.
 */
async function fetchWholeState(
  source: RoomSource,
  eventId: EventId,
  idLimits: typeof ALL_IDS,
): Promise<EventId[]> {
  const { ids, unknown } = await fetchStateIds(source, eventId, idLimits);
  if (unknown.length > 0)
    await storeOutliers(source.tenant, source.room.roomId, await fetchState(source, eventId));
  return ids;
}

async function fetchStateIds(
  source: RoomSource,
  eventId: EventId,
  limits: typeof ALL_IDS,
): Promise<{ ids: EventId[]; unknown: EventId[] }> {
  const request = { path: v1`/state_ids/${source.room.roomId}`, query: { event_id: eventId }, ...limits };
  const { pdu_ids: ids, auth_chain_ids: chain } = await askServer(source, source.server, request, StateIds);
  return { ids, unknown: await unjudgedAmong(source.tenant, [...ids, ...chain]) };
}

async function fetchState(source: RoomSource, eventId: EventId): Promise<EncodedEvent[]> {
  const request = { path: v1`/state/${source.room.roomId}`, query: { event_id: eventId }, ...WHOLE_STATE };
  const state = await askServer(source, source.server, request, State);
  return verifyFetched(source, [...state.auth_chain, ...state.pdus]);
}

async function fetchEach(source: RoomSource, ids: readonly EventId[]): Promise<EncodedEvent[]> {
  const turns = new Semaphore(FETCHES_AT_ONCE, Infinity);
  const fetched = await Promise.all(
    ids.map((id) => turns.run(() => unlessPeerFails(fetchEvent(source, id)))),
  );
  return fetched.filter((event) => event !== undefined);
}
