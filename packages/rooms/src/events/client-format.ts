import type { Requester } from "@insula/http";
import { type JsonObject, redactionTarget } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import type { RoomView } from "../history/visibility.ts";
import { withoutErased } from "./erasure.ts";
import { DELAYING_DEVICE } from "../write/transaction.ts";
import { eventsByNid } from "./load.ts";
import type { StoredEvent } from "./stored-event.ts";

export interface Audience {
  readonly viewer: Requester;
  /** How the viewer stands in the event's room. Without one, `unsigned` says nothing that depends on it. */
  readonly viewOf: (event: StoredEvent) => RoomView | undefined;
  /** The default is `client`. Sync leaves the room id out of that. */
  readonly format?: "client" | "client-without-room" | "federation";
}

/** An event with the others that its `unsigned` speaks of. */
export interface EventWithLinks {
  readonly event: StoredEvent;
  readonly replaced: StoredEvent | undefined;
  readonly redaction: StoredEvent | undefined;
}

/** In the order of `events`. With an audience, an event may be replaced by the copy that they are to see. */
export async function withLinks(
  tenant: Tenant,
  events: readonly StoredEvent[],
  audience?: Audience,
): Promise<EventWithLinks[]> {
  const linked = await eventsByNid(
    tenant,
    events.flatMap(({ replaces, redactedBy }) => [replaces, redactedBy]).filter((nid) => nid !== undefined),
  );
  const get = (nid: number | undefined): StoredEvent | undefined =>
    nid === undefined ? nid : linked.get(nid);
  const whole = events.map((event) => ({
    event,
    replaced: get(event.replaces),
    redaction: get(event.redactedBy),
  }));
  return audience ? withoutErased(tenant, whole, audience) : whole;
}

/** Formats events that the viewer is already known to be allowed to see. */
export async function toClientEvents(
  tenant: Tenant,
  events: readonly StoredEvent[],
  audience: Audience,
): Promise<JsonObject[]> {
  const now = tenant.clock.now();
  return (await withLinks(tenant, events, audience)).map((linked) => {
    // Not a spread, for which V8 would make each event a hidden class of its own.
    const formatted = sharedFields(linked.event, audience.format);
    formatted.unsigned = unsignedFor(linked, audience, now);
    return formatted;
  });
}

/**
 * Everything but `unsigned`: the same for every viewer, so it can be serialised once.
 * https://spec.matrix.org/v1.19/client-server-api/#room-event-format
 */
export function sharedFields(
  { eventId, roomId, pdu, version }: StoredEvent,
  format: Audience["format"],
): JsonObject {
  if (format === "federation") return { ...pdu, event_id: eventId, room_id: roomId };
  const redacts = redactionTarget(pdu, version);
  return {
    event_id: eventId,
    room_id: format === "client-without-room" ? undefined : roomId,
    type: pdu.type,
    state_key: pdu.state_key,
    sender: pdu.sender,
    origin_server_ts: pdu.origin_server_ts,
    // Clients look for a redaction's target in either place, whatever the room version.
    content: redacts === undefined ? pdu.content : { ...pdu.content, redacts },
    redacts,
  };
}

export function unsignedFor(
  { event, replaced, redaction }: EventWithLinks,
  audience: Audience,
  now: number,
): JsonObject {
  const { viewer } = audience;
  const { pdu, transaction } = event;
  const view = audience.viewOf(event);
  const unsigned: JsonObject = { age: now - pdu.origin_server_ts, membership: view?.membershipAt(event) };
  if (transaction?.deviceId === viewer.deviceId && pdu.sender === viewer.userId) {
    unsigned.transaction_id = transaction.txnId;
  }
  if (transaction?.deviceId === DELAYING_DEVICE && pdu.sender === viewer.userId) {
    unsigned["org.matrix.msc4140.delay_id"] = transaction.txnId;
  }
  if (replaced !== undefined) {
    unsigned.replaces_state = replaced.eventId;
    // Whoever was in the room when the state changed could read the old state.
    const isOwn = pdu.type === "m.room.member" && pdu.state_key === viewer.userId;
    if (isOwn || unsigned.membership === "join" || view?.canSee(replaced) === true) {
      unsigned.prev_content = replaced.pdu.content;
      unsigned.prev_sender = replaced.pdu.sender;
    }
  }
  if (redaction !== undefined) {
    unsigned.redacted_because = {
      ...sharedFields(redaction, audience.format),
      unsigned: { age: now - redaction.pdu.origin_server_ts },
    };
  }
  return unsigned;
}
