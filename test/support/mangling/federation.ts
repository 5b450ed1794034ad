// How another server calls each endpoint. It is in the room, and signs whatever can be signed.
import { randomUUID } from "node:crypto";
import { finishPdu, parseJson, signJson } from "@insula/protocol";
import { path, send } from "../http.ts";
import { openIdOf } from "../identity.ts";
import { V1, V2 } from "../peer.ts";
import { eventOf, eventVariants, eduVariants, renewed, signedAs } from "./events.ts";
import { sampleRequests } from "./samples.ts";
import { deliver } from "./wire.ts";

/** The first has ids and hashes in its events, and numbers of any kind. The last is the default. */
const VERSIONS = ["1", "12"];
const KNOCKABLE = { initial_state: [{ type: "m.room.join_rules", content: { join_rule: "knock" } }] };

/** Answers what the server asks in the course of these requests. */
export function scriptPeer(peer) {
  peer.on("send", () => ({ pdus: {} }));
  peer.on("get_missing_events", () => ({ events: [] }));
  peer.on("user", () => ({ user_id: peer.user, stream_id: 1, devices: [] }));
}

function signedSend({ server, peer }, route, request) {
  return deliver(server.url, route, request, (method, target) => ({
    authorization: signedAs(
      () => peer.sign(server, method, target, request.body),
      () => peer.sign(server, method, target),
    ),
  }));
}

async function joinedRoom({ server, peer, alice, bob, rooms }, version, options = {}) {
  const roomId = await alice.createRoom({
    room_version: version,
    preset: "public_chat",
    visibility: "public",
    power_level_content_override: {
      users: { ...(version !== "12" && { [alice.userId]: 100 }), [peer.user]: 99 },
      events: {},
    },
    ...options,
  });
  rooms.push({ roomId });
  await bob.join(roomId);
  return { roomId, eventId: await alice.say(roomId, "a_b"), room: await peer.join(server, roomId) };
}

/** What an event that follows the room's latest must cite. */
async function headOf({ server, peer }, roomId, membership, userId = peer.user) {
  const target = `${V1}${path`/make_${membership}/${roomId}/${userId}`}?ver=1&ver=12`;
  const reply = await peer.request(server, "GET", target);
  expect(reply).toMatchObject({ status: 200 });
  // An earlier event may have taken the room's depth past 2^53.
  return parseJson(reply.bytes).event;
}

/** Whatever was accepted must not stop a member from reading. */
async function readBack(reader, roomId) {
  const subscription = { timeline_limit: 1, required_state: { include: [{}] } };
  const [sync] = await Promise.all([
    reader.sync({ since: reader.since, filter: { room: { rooms: [roomId] } } }),
    reader.post("/_matrix/client/v4/sync", { room_subscriptions: { [roomId]: subscription } }),
  ]);
  // Not held to the spec's schema, which lists the known join rules and algorithms, while a room may have others.
  const hierarchy = path`/_matrix/client/v1/rooms/${roomId}/hierarchy`;
  expect((await send(reader.server.url, "GET", hierarchy, { token: reader.token })).status).toBe(200);
  reader.since = sync.next_batch;
}

async function pduWays(world, route, version) {
  const { peer, alice, bob } = world;
  const { roomId, eventId, room } = await joinedRoom(world, version, {
    creation_content: { type: "m.space" },
  });
  const levels = await alice.get(path`/rooms/${roomId}/state/m.room.power_levels`);
  const lasting = { "m.room.power_levels": levels, "m.room.server_acl": { allow: ["*"] } };
  const first = await headOf(world, roomId, "leave");
  return eventVariants(world, { roomId, eventId, levels }).map((fields, index) => {
    const isJoin = fields.type === "m.room.member";
    const original = eventOf(peer, room.version, { ...first, state_key: undefined, ...fields });
    // The rest of an event is the same for every type, so it is mangled only for a message and a join.
    const isWhole = index === 0 || isJoin;
    return {
      inTurn: true,
      valid: [{ params: { txnId: "" }, body: isWhole ? original : original.content }],
      async send(request) {
        const head = await (isJoin
          ? headOf(world, roomId, "join", fields.sender)
          : headOf(world, roomId, "leave"));
        const mangled = isWhole ? request.body : { ...original, content: request.body };
        const event = renewed(peer, room.version, { original, mangled, head });
        const reply = await signedSend(world, route, { ...request, body: { pdus: [event.pdu] } });
        const isAccepted = reply.body.pdus?.[event.eventId] && !reply.body.pdus[event.eventId].error;
        if (!isAccepted) return { ...reply, isRefused: true };
        await readBack(bob, roomId);
        // The peer may have shut itself out.
        if (fields.type in lasting) await alice.setState(roomId, fields.type, lasting[fields.type]);
        return reply;
      },
    };
  });
}

async function eduWays(world, route) {
  const { peer, bob } = world;
  const { roomId, eventId } = await joinedRoom(world, "12");
  return eduVariants(world, { roomId, eventId }).map((edu) => ({
    inTurn: true,
    valid: [{ params: { txnId: "" }, body: edu }],
    async send(request) {
      // An update is applied only to a list that the server holds, and a message only once.
      await bob.post("/keys/query", { device_keys: { [peer.user]: [] } });
      const { content } = request.body ?? {};
      const sent =
        content?.message_id === "a_b"
          ? { ...request.body, content: { ...content, message_id: randomUUID() } }
          : request.body;
      const reply = await signedSend(world, route, { ...request, body: { edus: [sent] } });
      bob.since = (await bob.sync({ since: bob.since, filter: { room: { rooms: [roomId] } } })).next_batch;
      return reply;
    },
  }));
}

/** The path names the event that is sent, unless it is the path that is mangled. */
function handshake(world, route, { roomId, version, original, latest, wrap = (pdu) => pdu }) {
  const isWrapped = wrap(original) !== original;
  const eventId = "$a_b";
  return {
    inTurn: true,
    valid: [
      { params: { roomId, eventId }, query: route.query && { omit_members: true }, body: wrap(original) },
    ],
    async send(request) {
      const mangled = isWrapped ? request.body?.event : request.body;
      const event = renewed(world.peer, version, { original, mangled, head: await latest() });
      const params = {
        ...request.params,
        ...(request.params.eventId === eventId && { eventId: event.eventId ?? eventId }),
      };
      const body =
        isWrapped && mangled !== undefined
          ? { ...request.body, event: event.pdu }
          : isWrapped
            ? request.body
            : event.pdu;
      return signedSend(world, route, { ...request, params, body });
    },
  };
}

async function membershipWay(world, route, version) {
  const { server, peer, alice } = world;
  const membership = /send_(\w+)/.exec(route.path)[1];
  const { roomId, room } = await joinedRoom(world, version);
  if (membership === "knock")
    await alice.setState(roomId, "m.room.join_rules", KNOCKABLE.initial_state[0].content);
  const userId = peer.userId("visitor");
  async function latest() {
    const member = await alice.request("GET", path`/rooms/${roomId}/state/m.room.member/${userId}`);
    if (membership === "leave" && member.body.membership !== "join") {
      const template = await headOf(world, roomId, "join", userId);
      const { eventId, pdu } = finishPdu(template, room.version, peer.name, peer.key, randomUUID());
      await peer.ok(server, "PUT", V2 + path`/send_join/${roomId}/${eventId}`, pdu);
    }
    return headOf(world, roomId, membership, userId);
  }
  const template = await latest();
  const original = eventOf(peer, room.version, {
    ...template,
    content: { ...template.content, reason: "a_b" },
  });
  return handshake(world, route, { roomId, version: room.version, original, latest });
}

async function inviteWay(world, route, versionId) {
  const { server, peer } = world;
  const invitee = await server.register(undefined, { password: undefined });
  const room = peer.createRoom({ version: versionId });
  const latest = () =>
    room.template({
      type: "m.room.member",
      stateKey: invitee.userId,
      content: { membership: "invite", is_direct: true },
    });
  const invite_room_state = [room.current("m.room.create").pdu];
  const isFirst = route.path.includes("/v1/");
  const original = {
    ...eventOf(peer, room.version, latest()),
    ...(isFirst && { unsigned: { invite_room_state } }),
  };
  const wrap = isFirst ? undefined : (event) => ({ room_version: versionId, event, invite_room_state });
  const way = handshake(world, route, { roomId: room.roomId, version: room.version, original, latest, wrap });
  return {
    ...way,
    async send(request) {
      const reply = await way.send(request);
      if (reply.status === 200)
        await Promise.all([
          invitee.sync(),
          invitee.post("/_matrix/client/v4/sync", {
            lists: { a_b: { timeline_limit: 1, required_state: {} } },
          }),
        ]);
      return reply;
    },
  };
}

async function thirdPartyInvite(world, route, roomId) {
  const { server, peer, alice } = world;
  const isExchange = route.path.includes("exchange");
  const mxid = isExchange ? peer.userId("invited") : (await server.register()).userId;
  const token = randomUUID();
  await alice.setState(
    roomId,
    "m.room.third_party_invite",
    { display_name: "a_b", public_key: peer.key.publicKey },
    token,
  );
  const signed = signJson({ mxid, token }, peer.name, peer.key);
  const about = { room_id: roomId, sender: alice.userId };
  if (!isExchange) return { mxid, invites: [{ ...about, signed }] };
  const content = { membership: "invite", third_party_invite: { signed } };
  return { ...about, type: "m.room.member", state_key: mxid, content };
}

async function sampled(world, route) {
  const { peer, alice, picture, account } = world;
  const { roomId, eventId } = await (world.federated ??= joinedRoom(world, "12"));
  const known = {
    ...account,
    roomId,
    room_id: roomId,
    eventId,
    event_id: eventId,
    v: eventId,
    earliest_events: world.rooms[0].eventId,
    latest_events: await alice.say(roomId, "a_b"),
    room_alias: world.rooms[0].alias,
    ver: "12",
    server: peer.name,
    keyId: peer.key.keyId,
    keyOf: { ...account.keyOf, server_keys: peer.name, "server_keys.*": peer.key.keyId },
  };
  if (route.path.includes("/make_"))
    known.userId = route.path.includes("leave") ? peer.user : peer.userId("visitor");
  if (route.path.includes("/make_knock")) known.roomId = await alice.createRoom(KNOCKABLE);
  if (route.path.includes("/openid/")) known.access_token = (await openIdOf(alice)).access_token;
  if (route.path.includes("/media/"))
    known.mediaId = (await alice.post("/_matrix/media/v3/upload", picture)).content_uri.split("/").at(-1);
  if (/third_party_invite|onbind/.test(route.path))
    known.wholeBody = await thirdPartyInvite(world, route, roomId);
  if (route.path.includes("/send/"))
    known.wholeBody = { origin: peer.name, origin_server_ts: 1, pdus: [{}], edus: [{}] };
  return { valid: sampleRequests(route, known), send: (request) => signedSend(world, route, request) };
}

export async function federationWays(world, route) {
  if (/\/(send_\w+|invite)\//.test(route.path)) {
    const isFirst = route.path.includes("/v1/") && !route.path.includes("knock");
    const make = route.path.includes("/invite/") ? inviteWay : membershipWay;
    return [await make(world, route, isFirst ? VERSIONS[0] : VERSIONS[1])];
  }
  const ways = [await sampled(world, route)];
  if (route.path.includes("/send/")) {
    ways.push(await eduWays(world, route));
    for (const version of VERSIONS) ways.push(await pduWays(world, route, version));
  }
  return ways.flat();
}
