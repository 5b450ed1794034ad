import { getProfile } from "@insula/accounts/profiles";
import {
  type EventTemplate,
  type JsonObject,
  type Membership,
  type RoomId,
  type ServerName,
  stringAt,
  type UserId,
} from "@insula/protocol";
import type { Tenant } from "@insula/tenants";

/** One of our users changes their own membership. */
export interface OwnChange {
  readonly roomId: RoomId;
  readonly userId: UserId;
  /** Servers to ask, if the room is not ours to write to. */
  readonly via?: readonly ServerName[];
  /** Further keys of the member event, such as `reason`. */
  readonly content?: JsonObject;
  /** The event's time, unless another server has to be asked. The default is now. */
  readonly timestamp?: number;
}

/** One of our users changes someone else's membership. */
export interface ImposedChange {
  readonly roomId: RoomId;
  readonly sender: UserId;
  readonly target: UserId;
  readonly content?: JsonObject;
  readonly timestamp?: number;
}

/** Our signature on an event that names an authoriser is our word for it, so only the server may name one. */
export function memberContent(membership: Membership, content: JsonObject = {}): JsonObject {
  return { ...content, membership, join_authorised_via_users_server: undefined };
}

/** Fills in a local user's name and avatar, where `content` does not give its own. */
export async function withProfile(
  tenant: Tenant,
  userId: UserId,
  content: JsonObject = {},
): Promise<JsonObject> {
  if (!tenant.owns(userId)) return content;
  const profile = await getProfile(tenant, userId);
  return {
    displayname: stringAt(profile, "displayname"),
    avatar_url: stringAt(profile, "avatar_url"),
    ...content,
  };
}

export function memberEvent(sender: UserId, target: UserId, content: JsonObject): EventTemplate {
  const present = Object.entries(content).filter(([, value]) => value !== undefined);
  return { type: "m.room.member", stateKey: target, sender, content: Object.fromEntries(present) };
}
