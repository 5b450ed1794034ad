// The events and EDUs that a peer sends, and how it signs one that has been mangled.
import { randomUUID } from "node:crypto";
import { contentHash, finishPdu, isJsonObject, parseRemoteEvent, signPdu } from "@insula/protocol";

/** What has no canonical form cannot be signed, and goes as `otherwise` gives it. */
export function signedAs(sign, otherwise) {
  try {
    return sign();
  } catch {
    return otherwise();
  }
}

export function eventOf(peer, version, template) {
  const defined = Object.entries(template).filter(([, value]) => value !== undefined);
  return finishPdu(Object.fromEntries(defined), version, peer.name, peer.key, randomUUID()).pdu;
}

/** Moves a mangled event to the room's head, and hashes and signs it again. Only what was mangled is left as it is. */
export function renewed(peer, version, { original, mangled, head }) {
  if (!isJsonObject(mangled)) return { pdu: mangled };
  const pdu = { ...mangled };
  const renew = (key, make) => {
    if (key in original && mangled[key] === original[key]) pdu[key] = signedAs(make, () => original[key]);
  };
  for (const key of ["prev_events", "auth_events", "depth"]) renew(key, () => head[key]);
  renew("origin_server_ts", () => peer.now());
  renew("event_id", () => `$${randomUUID()}:${peer.name}`);
  renew("hashes", () => ({ sha256: contentHash(pdu, version) }));
  renew("signatures", () => signPdu({ ...pdu, signatures: {} }, version, peer.name, peer.key).signatures);
  return {
    pdu,
    eventId: signedAs(
      () => parseRemoteEvent(pdu, version).eventId,
      () => undefined,
    ),
  };
}

/** One of each type whose content the server reads. */
export function eventVariants({ server, peer, bob, account }, { roomId, eventId, levels }) {
  const event = (type, content, rest = {}) => ({ type, content, ...rest });
  const state = (type, content, state_key = "") => ({ type, content, state_key });
  const relation = (fields) => ({ "m.relates_to": { event_id: eventId, ...fields } });
  const text = { msgtype: "m.text", body: "a_b" };
  const visitor = peer.userId("visitor");
  return [
    event("m.room.message", { ...text, "m.mentions": { user_ids: [bob.userId], room: true } }),
    event(
      "m.room.member",
      { membership: "join", displayname: "a_b", avatar_url: account.avatar_url },
      { sender: visitor, state_key: visitor },
    ),
    event("m.room.message", {
      ...relation({ rel_type: "m.thread" }),
      "m.relationship": { rel_type: "m.reference", event_id: eventId },
    }),
    event("m.room.message", { ...relation({ rel_type: "m.replace" }), "m.new_content": text }),
    event("m.reaction", relation({ rel_type: "m.annotation", key: "a_b" })),
    event("m.room.redaction", { redacts: eventId }, { redacts: eventId }),
    state("m.room.power_levels", {
      users: levels.users,
      events: { a_b: 1 },
      ban: 50,
      notifications: { room: 50 },
    }),
    state("m.room.server_acl", { allow: ["*"], deny: ["a_b"], allow_ip_literals: false }),
    state("m.room.name", { name: "a_b" }),
    state("m.room.topic", { topic: "a_b", "m.topic": { "m.text": [{ body: "a_b" }] } }),
    state("m.room.avatar", { url: account.avatar_url }),
    state("m.room.canonical_alias", { alias: `#a_b:${peer.name}`, alt_aliases: [`#a_b:${peer.name}`] }),
    state("m.room.guest_access", { guest_access: "forbidden" }),
    state("m.room.retention", { max_lifetime: 86_400_000 }),
    state("m.space.child", { via: [server.name], order: "a_b", suggested: true }, roomId),
    state("m.room.encryption", { algorithm: "m.megolm.v1.aes-sha2" }),
    state("m.room.tombstone", { replacement_room: roomId }),
    state("m.room.history_visibility", { history_visibility: "shared" }),
    state("m.room.join_rules", {
      join_rule: "restricted",
      allow: [{ type: "m.room_membership", room_id: roomId }],
    }),
  ];
}

export function eduVariants({ peer, bob }, { roomId, eventId }) {
  const { user: user_id } = peer;
  const keys = { user_id, device_id: "a_b", algorithms: ["a_b"], keys: { "a:_": "a_b" }, signatures: {} };
  return Object.entries({
    "m.typing": { room_id: roomId, user_id, typing: true },
    "m.receipt": {
      [roomId]: { "m.read": { [user_id]: { event_ids: [eventId], data: { ts: 1, thread_id: "main" } } } },
    },
    "m.presence": {
      push: [{ user_id, presence: "online", status_msg: "a_b", last_active_ago: 1, currently_active: true }],
    },
    "m.direct_to_device": {
      sender: user_id,
      type: "a_b",
      message_id: "a_b",
      messages: { [bob.userId]: { "*": { a_b: 1 } } },
    },
    "m.device_list_update": {
      user_id,
      device_id: "a_b",
      stream_id: 2,
      prev_id: [1],
      device_display_name: "a_b",
      keys,
    },
    "m.signing_key_update": { user_id, master_key: { user_id, usage: ["master"], keys: { "a:_": "a_b" } } },
  }).map(([edu_type, content]) => ({ edu_type, content }));
}
