import { passwordAuth } from "../accounts.ts";
import { path } from "../index.ts";

const by = (value, names) => Object.fromEntries(names.split(" ").map((name) => [name, value]));

/** What one user has, whichever room a request is about. */
export async function furnishAccount(server, alice, bob) {
  const { content_uri: mxc } = await alice.post("/_matrix/media/v3/upload", "a file");
  const { filter_id: filterId } = await alice.post(path`/user/${alice.userId}/filter`, {});
  const { userId, deviceId } = alice;
  const eventFilter = { limit: 1, types: ["m.*"], senders: [userId], lazy_load_members: true };
  return {
    ...by(server.name, "serverName server_name server via id_server mx-server-name"),
    ...by(server.url, "url uri redirectUrl next_link client_uri redirect_uris"),
    ...by(bob.userId, "user_id user invite additional_creators mx-user-id"),
    ...by(mxc, "avatar_url mx-mxc-uri"),
    ...by("m.room.message", "type eventType"),
    ...by("t1", "from to at"),
    ...by("1", "version limit ts width height"),
    ...by("12", "room_version new_version"),
    ...by("a_b@localhost", "email address"),
    userId,
    deviceId,
    filterId,
    actions: "notify",
    mediaId: mxc.split("/").at(-1),
    medium: "email",
    relType: "m.thread",
    kind: "override",
    filter: eventFilter,
    keyOf: by(userId, "device_keys one_time_keys messages users signatures"),
    auth: passwordAuth({ userId, password: "a_b" }),
    "org.matrix.msc4140.delay": "1",
    thread_id: "main",
    /** Each of these would have the request refused, or leave it nothing to do. */
    awkward:
      `invite_3pid third_party_signed third_party_instance_id room_alias_name from to since batch next_batch
      before after org.matrix.msc4140.delay`.split(/\s+/),
  };
}

/** What only this route needs, or what an earlier one may have deleted. */
export async function furnishRoute(route, alice, bystander) {
  if (route.path.includes("/room_keys/")) {
    // Earlier routes may have made as many backups as a user can have.
    if (alice.backup) await alice.delete(`/room_keys/version/${alice.backup.version}`);
    alice.backup = await alice.post("/room_keys/version", { algorithm: "a_b", auth_data: {} });
    return alice.backup;
  }
  if (route.path.endsWith("/invite")) return { user_id: bystander.userId };
  // The accounts that the other routes use must not be locked.
  return route.path.includes("/admin/") ? by(bystander.userId, "userId user_id") : {};
}

export async function furnishRoom(server, alice, bob, name) {
  const roomId = await alice.createRoom({
    preset: "public_chat",
    visibility: "public",
    room_alias_name: name,
  });
  await bob.join(roomId);
  const eventId = await alice.say(roomId, "a_b");
  const alias = `#${name}:${server.name}`;
  return {
    ...by(roomId, "roomId room room_id mx-room-id"),
    ...by(eventId, "eventId event_id mx-event-id m.read m.read.private m.fully_read"),
    alias,
  };
}

/** Values that make more of a route's handler run than its schemas alone would: one set for each way to call it. */
export function variants(route, known) {
  const { eventId, userId, alias, roomId, serverName, deviceId } = known;
  if (route.auth === "none" && !route.query && !route.body) {
    // Pages read their own queries, so their declarations do not say what they take.
    const query = by(
      "a_b",
      "session id state sid client_secret token mac client_id provider user_code action",
    );
    const client = {
      client_uri: `https://${serverName}`,
      redirect_uris: [`https://${serverName}`],
      client_name: "a_b",
    };
    return [
      {
        type: "m.login.password",
        body: client,
        query: { ...query, user: userId, next: "/_matrix/", redirect_uri: known.url },
      },
    ];
  }
  if (route.method === "GET")
    return [route.path.includes("/state/") ? { eventType: "m.room.member", stateKey: userId } : {}];
  const event = (type, body, stateKey = "") => ({ type, eventType: type, stateKey, body });
  const relating = (relation) => ({
    msgtype: "m.text",
    body: "a_b",
    "m.relates_to": { event_id: eventId, ...relation },
  });
  const device = {
    user_id: userId,
    algorithms: ["a_b"],
    keys: { "a:_": "a_b" },
    signatures: {},
  };
  if (/\/send\//.test(route.path)) {
    return [
      event("m.room.message", relating({ rel_type: "m.thread" })),
      event("m.room.message", { ...relating({ rel_type: "m.replace" }), "m.new_content": { body: "a_b" } }),
      event("m.reaction", relating({ rel_type: "m.annotation", key: "a_b" })),
      event("org.example", { "m.relationship": { rel_type: "m.reference", event_id: eventId } }),
      event("m.room.redaction", { redacts: eventId }),
    ];
  }
  if (/\/state\//.test(route.path)) {
    return [
      event("m.room.member", { membership: "join", displayname: "a_b" }, userId),
      event("m.room.power_levels", { ban: 50, users: { [known.user_id]: 1 }, events: { a_b: 1 } }),
      event("m.room.join_rules", {
        join_rule: "restricted",
        allow: [{ type: "m.room_membership", room_id: roomId }],
      }),
      event("m.room.canonical_alias", { alias, alt_aliases: [alias] }),
      event("m.space.child", { via: [serverName], order: "a_b" }, roomId),
      event("m.room.name", { name: "a_b" }),
      event("m.room.history_visibility", { history_visibility: "shared" }),
    ];
  }
  if (/\/keys\/upload|dehydrated_device$/.test(route.path)) {
    const keys = { one_time_keys: { "a:_": "a_b" }, fallback_keys: { "a:_": { key: "a_b" } } };
    const device_id = route.method === "PUT" ? "a_b" : deviceId;
    return [
      {
        body: {
          device_id,
          device_keys: { ...device, device_id },
          device_data: { algorithm: "a_b" },
          ...keys,
        },
      },
    ];
  }
  if (route.path.endsWith("/createRoom")) {
    const creation_content = {
      type: "m.space",
      additional_creators: [known.user_id],
      predecessor: { room_id: roomId },
    };
    return [
      { body: { creation_content } },
      { body: { power_level_content_override: { ban: 1, events: { a_b: 1 } } } },
    ];
  }
  if (/\/account_data\//.test(route.path)) {
    return [event("a_b", { a_b: 1 }), event("m.ignored_user_list", { ignored_users: { [known.user]: {} } })];
  }
  if (/\/profile\//.test(route.path))
    return ["displayname", "a_b"].map((key) => ({ key, body: { [key]: "a_b" } }));
  if (route.path.endsWith("/login"))
    return [{ type: "m.login.token" }, { type: "m.id.user", body: { type: "m.login.password" } }];
  return [{}];
}
