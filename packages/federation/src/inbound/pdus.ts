import {
  authEventIds,
  type EncodedEvent,
  type EventId,
  forbidden,
  isJsonObject,
  isRoomId,
  isUserId,
  type Json,
  MatrixError,
  membershipOf,
  parseRemoteEvent,
  prevEventIds,
  type RoomId,
  type ServerName,
  stringifyJson,
  MAX_EVENT_BYTES,
  parseJson,
} from "@insula/protocol";
import { findRoom, Postponement, type Room, stateOf, writeRoom } from "@insula/rooms";
import { fillGapsEndingAt } from "@insula/rooms/backfill";
import { citedFirst } from "@insula/rooms/graph";
import { noteOutsideMembership, placeLive } from "@insula/rooms/receiving";
import { DuplicateError } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import type { Federation } from "../context.ts";
import { unlessRefused } from "../events/refusals.ts";
import { verifyEvents } from "../events/verify.ts";
import { isJoining } from "../membership/pending-joins.ts";
import { isAllowedIn, isResident } from "./access.ts";
import { holdEvents } from "./held.ts";
import { isWithinAllowance } from "./outsiders.ts";

const PAST_ALLOWANCE =
  'Your server is not in the room, and has sent too many events (the "outsider_event" limit)';

/** For each event that has an id: why it was dropped, or undefined if it was not. */
export type PduResults = Map<EventId, string | undefined>;

/** Takes in a transaction's events. Each fails alone, and no room waits for another. */
export async function receivePdus(
  federation: Federation,
  origin: ServerName,
  pdus: readonly Json[],
): Promise<PduResults> {
  const byRoom = new Map<RoomId, Json[]>();
  for (const pdu of pdus) {
    const roomId = isJsonObject(pdu) ? pdu.room_id : undefined;
    if (isRoomId(roomId)) byRoom.set(roomId, [...(byRoom.get(roomId) ?? []), pdu]);
  }
  const results = await Promise.all(
    Array.from(byRoom, ([roomId, raw]) => receiveInRoom(federation, origin, roomId, raw)),
  );
  return new Map(results.flatMap((result) => [...result]));
}

async function receiveInRoom(
  federation: Federation,
  origin: ServerName,
  roomId: RoomId,
  raw: readonly Json[],
): Promise<PduResults> {
  const { tenant } = federation;
  let room = await findRoom(tenant, roomId);
  if (room === undefined || !(await isResident(tenant, room))) {
    if (await isJoining(tenant, roomId)) {
      await holdEvents(tenant, origin, roomId, raw.map(stringifyJson).filter(mayBeAnEvent));
      return new Map();
    }
    // The join may have ended since the room was read.
    await tenant.catchUp();
    room = await findRoom(tenant, roomId);
  }
  if (room === undefined) return new Map();

  const { version } = room;
  const ids = raw.flatMap((json) => unlessRefused(() => parseRemoteEvent(json, version))?.eventId ?? []);
  const allFail = (error: string): PduResults => new Map(ids.map((id) => [id, error]));
  if (!(await isAllowedIn(tenant, room, origin)))
    return allFail("The room's server ACL shuts your server out");

  const events = citedFirst(await verifyEvents(federation, room, raw), prevEventIds);
  const results = (await isResident(tenant, room))
    ? await placeOrHold(tenant, origin, roomId, events)
    : await noteEndedMemberships(tenant, room, events);
  return new Map([...allFail("The event is not properly signed"), ...results]);
}

/** Events whose history we have, and about which no policy server must be asked, are placed now, in one commit. */
export async function placeOrHold(
  tenant: Tenant,
  origin: ServerName,
  roomId: RoomId,
  events: readonly EncodedEvent[],
): Promise<PduResults> {
  const results: PduResults = new Map(events.map(({ eventId }) => [eventId, undefined]));
  const mayKeepAny = await isWithinAllowance(tenant, origin, roomId, events);
  const place = mayKeepAny ? placeIfInside : placeIfAccepted;
  const late: EventId[] = [];
  const isMissing = await Promise.all(
    events.map(async (event) => {
      try {
        const result = await writeRoom(tenant, roomId, (draft) => place(draft, event), { mayWait: false });
        if (result.outcome === "accepted" && result.isRepeat && result.event.position === undefined) {
          late.push(event.eventId);
        }
        return result.outcome === "missing";
      } catch (error) {
        if (error instanceof Postponement) return true;
        if (!(error instanceof MatrixError || error instanceof DuplicateError)) throw error;
        results.set(
          event.eventId,
          error instanceof MatrixError ? error.message : "Another event has that id",
        );
        return false;
      }
    }),
  );
  if (late.length > 0) await writeRoom(tenant, roomId, (draft) => fillGapsEndingAt(draft, late));
  const waiting = events.filter((_, index) => isMissing[index]);
  const texts = waiting.map(({ json }) => json);
  if (waiting.length === 0 || (mayKeepAny && (await holdEvents(tenant, origin, roomId, texts))))
    return results;
  const reason = mayKeepAny ? "Too many of your events wait for their history" : PAST_ALLOWANCE;
  for (const { eventId } of waiting) results.set(eventId, reason);
  return results;
}

const placeIfInside: typeof placeLive = (draft, event) => {
  if (draft.room.extremities.length === 0) throw forbidden("This server is no longer in the room");
  return placeLive(draft, event);
};

/** Throwing discards the draft. What is dropped so is fetched, like any missing event, if a member's event cites it. */
const placeIfAccepted: typeof placeLive = async (draft, event) => {
  const result = await placeIfInside(draft, event);
  if (result.outcome === "missing" || result.outcome === "accepted" || result.isRepeat) return result;
  throw forbidden(PAST_ALLOWANCE);
};

/**
 * Of a room that we are not in, only the end of one of our users' invites or knocks matters. No rule can be checked
 * from outside, so it must cite what it ends, and an invite can be withdrawn only by its sender.
 */
async function noteEndedMemberships(
  tenant: Tenant,
  room: Room,
  events: readonly EncodedEvent[],
): Promise<PduResults> {
  for (const event of events) {
    const { state_key: userId, sender } = event.pdu;
    const membership = membershipOf(event);
    if ((membership !== "leave" && membership !== "ban") || !isUserId(userId) || !tenant.owns(userId))
      continue;
    const current = await stateOf(tenant, room).get("m.room.member", userId);
    if (current === undefined || !authEventIds(event.pdu).includes(current.eventId)) continue;
    const standing = membershipOf(current);
    if (standing === "knock" || (standing === "invite" && current.pdu.sender === sender)) {
      await noteOutsideMembership(tenant, { version: room.version, event });
    }
  }
  return new Map(events.map(({ eventId }) => [eventId, undefined]));
}

/** All that can be checked before the room's version is known. It allows for `unsigned`, which is not kept. */
function mayBeAnEvent(text: string): boolean {
  return text.length <= 4 * MAX_EVENT_BYTES && unlessRefused(() => parseJson(text)) !== undefined;
}
