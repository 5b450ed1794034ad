// Which events a request to create a room implies. The numbers are those of
// https://spec.matrix.org/v1.19/client-server-api/#post_matrixclientv3createroom
import type { EventTemplate, JsonObject, RoomAlias, RoomVersion, UserId } from "@insula/protocol";
import type { RoomRequest } from "./request.ts";

export interface Plan {
  readonly request: RoomRequest;
  readonly creator: UserId;
  readonly version: RoomVersion;
  readonly alias: RoomAlias | undefined;
}

function isPublic({ preset, visibility }: RoomRequest): boolean {
  return preset === undefined ? visibility === "public" : preset === "public_chat";
}

/** Those who are to rank with the creator. */
function peersOf({ preset, invite = [] }: RoomRequest): UserId[] {
  return preset === "trusted_private_chat" ? invite : [];
}

/** 1 */
export function createContent({ request, version }: Plan): JsonObject {
  const content = request.creation_content ?? {};
  const { additional_creators: named = [] } = content;
  const peers = peersOf(request);
  // What is not a list is left for the authorisation rules to refuse.
  if (!version.privilegedCreators || peers.length === 0 || !Array.isArray(named)) return content;
  return { ...content, additional_creators: [...new Set([...named, ...peers])] };
}

/** 3 to 8 */
export function eventsAfterJoin(plan: Plan): EventTemplate[] {
  const { request, creator: sender, alias } = plan;
  const { name, topic, invite = [], is_direct: isDirect } = request;
  const event = (type: string, content: JsonObject, stateKey = ""): EventTemplate => ({
    type,
    stateKey,
    sender,
    content,
  });
  const initial = (request.initial_state ?? []).map((each) => event(each.type, each.content, each.state_key));
  const given = (type: string): EventTemplate | undefined =>
    initial.find((each) => each.type === type && each.stateKey === "");

  // The room's first power levels are free of the rules for changing them, which bridges rely on.
  const levels = given("m.room.power_levels") ?? event("m.room.power_levels", powerLevelsOf(plan));
  // A preset's event that is overridden is not sent, so the room is never more open than was asked.
  const preset = [
    event("m.room.join_rules", { join_rule: isPublic(request) ? "public" : "invite" }),
    event("m.room.history_visibility", { history_visibility: "shared" }),
    event("m.room.guest_access", { guest_access: isPublic(request) ? "forbidden" : "can_join" }),
  ].filter(({ type }) => given(type) === undefined);
  const invitation = isDirect === true ? { membership: "invite", is_direct: true } : { membership: "invite" };
  return [
    levels,
    ...(alias === undefined ? [] : [event("m.room.canonical_alias", { alias })]),
    ...preset,
    ...initial.filter((each) => each !== levels),
    ...(name === undefined ? [] : [event("m.room.name", { name })]),
    ...(topic === undefined ? [] : [event("m.room.topic", topicContent(topic))]),
    ...[...new Set(invite)].map((target) => event("m.room.member", invitation, target)),
  ];
}

function topicContent(topic: string): JsonObject {
  return { topic, "m.topic": { "m.text": [{ body: topic, mimetype: "text/plain" }] } };
}

function powerLevelsOf({ request, creator, version }: Plan): JsonObject {
  const admins = version.privilegedCreators ? [] : [creator, ...peersOf(request)];
  return {
    users: Object.fromEntries(admins.map((userId) => [userId, 100])),
    users_default: 0,
    events: {
      "m.room.avatar": 50,
      "m.room.canonical_alias": 50,
      "m.room.name": 50,
      "m.room.encryption": 100,
      "m.room.history_visibility": 100,
      "m.room.power_levels": 100,
      "m.room.server_acl": 100,
      "m.room.tombstone": version.privilegedCreators ? 150 : 100,
    },
    events_default: 0,
    state_default: 50,
    ban: 50,
    kick: 50,
    redact: 50,
    invite: isPublic(request) ? 50 : 0,
    ...request.power_level_content_override,
  };
}
