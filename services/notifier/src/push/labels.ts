import { type JsonObject, objectAt, stringAt, type UserId } from "@insula/protocol";
import {
  findRoom,
  previewEvents,
  stateOf,
  type StoredEvent,
  stripEvent,
  strippedStates,
} from "@insula/rooms";
import { isInviteFor } from "@insula/rooms/notifications";
import type { Tenant } from "@insula/tenants";

export interface Labels {
  readonly roomName: string | undefined;
  readonly roomAlias: string | undefined;
  readonly senderName: string | undefined;
}

/** What to call the room and the sender of an event that is unread by the user. */
export async function labelsOf(tenant: Tenant, userId: UserId, event: StoredEvent): Promise<Labels> {
  const state = await previewFor(tenant, userId, event);
  function text(type: string, stateKey: string, field: string): string | undefined {
    const found = state.find((each) => each.type === type && each.state_key === stateKey);
    const value = stringAt(objectAt(found, "content"), field);
    return value === "" ? undefined : value;
  }
  return {
    roomName: text("m.room.name", "", "name"),
    roomAlias: text("m.room.canonical_alias", "", "alias"),
    senderName: text("m.room.member", event.pdu.sender, "displayname"),
  };
}

async function previewFor(tenant: Tenant, userId: UserId, event: StoredEvent): Promise<JsonObject[]> {
  if (isInviteFor(event, userId)) return (await strippedStates(tenant, [event])).get(event.nid) ?? [];
  const room = await findRoom(tenant, event.roomId);
  const events = room === undefined ? [] : await previewEvents(stateOf(tenant, room), event.pdu.sender);
  return events.map(({ pdu }) => stripEvent(pdu));
}
