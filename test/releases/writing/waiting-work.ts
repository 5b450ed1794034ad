// Its people and rooms are its own, so that finishing it changes nothing else that is read back.
import { signingKeyFromSeed } from "@insula/protocol";
import { registerAdmin } from "../../support/accounts.ts";
import { httpPusher } from "../../support/gateways.ts";
import { path } from "../../support/index.ts";
import { DOWNLOAD, upload } from "../../support/media.ts";
import { joinInPart } from "../../support/partial-join.ts";
import { refusal } from "../../support/peer.ts";
import { User } from "../../support/user.ts";
import { ADMIN, PUSH_URL } from "./scene.ts";

const DELAYED = "/_matrix/client/unstable/org.matrix.msc4140";
const TEN_MINUTES = 10 * 60_000;
const latest = (roomId) => path`/rooms/${roomId}/messages?dir=b&limit=100`;

/** Sets the stage while jobs still run. Gives the function that leaves a job of each kind waiting. */
export async function prepareWaitingWork(scene) {
  const host = await scene.first.register("host");
  const lobby = await host.createRoom({ preset: "public_chat", room_alias_name: "lobby" });
  const stage = { scene, host, lobby };
  const parts = [];
  for (const prepare of [deliveries, fromPeers, invitations, removals, accounts])
    parts.push(await prepare(stage));
  return async () => {
    for (const leave of parts) await leave();
  };
}

function membership({ scene, host, lobby }, about, { userId }, reply) {
  scene.outcome(about, host, path`/rooms/${lobby}/state/m.room.member/${userId}`, { reply });
}

async function deliveries({ scene, host, lobby }) {
  const { first, second, admin, world } = scene;
  const [reader, neighbour] = [await first.register("reader"), await second.register("neighbour")];
  const email = "reader@example.org";
  await admin.put(path`/_synapse/admin/v2/users/${reader.userId}`, {
    threepids: [{ medium: "email", address: email }],
  });
  await reader.post("/pushers/set", { ...httpPusher({ url: PUSH_URL }), pushkey: "phone" });
  await reader.post("/pushers/set", { ...httpPusher({}), kind: "email", app_id: "m.email", pushkey: email });
  for (const user of [reader, await world.bridge.register(first, "irc_guest")]) await user.join(lobby);
  await neighbour.join(lobby, [first.name]);
  await world.peer.join(first, lobby);
  // After a restart, everyone is given this long to come back.
  await scene.configure(first, { presence: { offline_after_ms: 1000 } });

  return async () => {
    const holds = "left in the queues";
    const eventId = await host.say(lobby, holds);
    await host.post(path`/rooms/${lobby}/receipt/m.read/${eventId}`);
    await host.put("/sendToDevice/m.note/1", {
      messages: { [world.peer.user]: { "*": { note: "for a device" } } },
    });
    scene.outcome("an event for the other tenant", neighbour, path`/rooms/${lobby}/event/${eventId}`, {
      holds,
    });
    scene.record.deliveries.push(
      { about: "an event to a peer", to: "peer", holds },
      { about: "a to-device message to a peer", to: "peer", holds: "for a device" },
      { about: "an event to a bridge", to: "bridge", holds },
      { about: "a push", to: "push", address: "phone", holds },
      { about: "an email digest", to: "mail", address: email, holds },
    );
    const delayed = { delay_ms: TEN_MINUTES, content: { msgtype: "m.text", body: "delayed" } };
    await host.put(DELAYED + path`/rooms/${lobby}/delayed_event/m.room.message/late`, delayed);
    scene.outcome("a delayed event", host, latest(lobby), { holds: "delayed" });
    const presence = path`/presence/${reader.userId}/status`;
    await reader.put(presence, { presence: "online", status_msg: "Reading" });
    scene.outcome("going offline", reader, presence, {
      reply: { presence: "offline", status_msg: "Reading" },
    });
  };
}

async function fromPeers({ scene }) {
  const { first, record } = scene;
  const { peer } = scene.world;
  const [traveller, gapped, large] = [
    await first.register("traveller"),
    peer.createRoom(),
    peer.createRoom(),
  ];
  await traveller.join(gapped.roomId, [peer.name]);
  large.member(peer.userId("unheard"), "join");

  return async () => {
    peer.on("invite", () => Promise.reject(refusal(500)));
    const chat = await traveller.createRoom({ invite: [peer.user] });
    scene.outcome("an invite that failed", traveller, path`/rooms/${chat}/state/m.room.member/${peer.user}`, {
      reply: { membership: "invite" },
    });
    peer.on("get_missing_events", () => Promise.reject(refusal(500)));
    gapped.say("never sent");
    await peer.send(first, [gapped.say("held")]);
    scene.outcome("an event that lacks its history", traveller, latest(gapped.roomId), { holds: '"held"' });
    const holed = peer.createRoom();
    const key = signingKeyFromSeed("ed25519:unpublished", Buffer.alloc(32, 8));
    holed.setState("m.room.topic", { topic: "Its key is awaited" }, { signer: { name: peer.name, key } });
    await traveller.join(holed.roomId, [peer.name]);
    await joinInPart(traveller, peer, large);
    const state = ADMIN + path`/rooms/${large.roomId}/members`;
    scene.outcome("a join that lacks the members", scene.admin, state, { holds: "@unheard" });
    for (const { version, roomId, events } of [peer.rooms.get(record.peer_room), gapped, large]) {
      record.peer_rooms.push({
        version: version.id,
        room_id: roomId,
        pdus: [...events.values()].map(({ pdu }) => pdu),
      });
    }
  };
}

async function invitations(stage) {
  const { scene, host, lobby } = stage;
  const [adder, binder] = [await scene.first.register("adder"), await scene.first.register("binder")];
  const inviter = await scene.identityOf(host);
  for (const address of ["adder@example.org", "binder@example.org"]) {
    expect((await inviter.invite(lobby, address)).status).toBe(200);
  }

  return async () => {
    const threepids = [{ medium: "email", address: "adder@example.org" }];
    await scene.admin.put(path`/_synapse/admin/v2/users/${adder.userId}`, { threepids });
    membership(stage, "an invitation to an address that was added", adder, { membership: "invite" });
    await (await scene.identityOf(binder)).bind("binder@example.org");
    membership(stage, "an invitation to an address that was bound", binder, { membership: "invite" });
  };
}

async function removals({ scene, host }) {
  const { first, admin } = scene;
  const spammer = await first.register("spammer");
  const [doomed, tidied, brief] = [
    await host.createRoom(),
    await spammer.createRoom(),
    await host.createRoom(),
  ];
  await spammer.say(tidied, "old news");
  const kept = await spammer.say(tidied, "spam");
  await host.setState(brief, "m.room.retention", { max_lifetime: TEN_MINUTES });
  await scene.configure(first, { retention: { min_days: 0.001 } });
  await host.say(brief, "short-lived");
  const unwanted = await upload(host, "unwanted");

  return async () => {
    const complete = { reply: { status: "complete" } };
    const { delete_id } = await admin.delete(path`/_synapse/admin/v2/rooms/${doomed}`, {});
    scene.outcome("deleting a room", admin, `/_synapse/admin/v2/rooms/delete_status/${delete_id}`, complete);
    const purge = { purge_up_to_event_id: kept, delete_local_events: true };
    await admin.post(ADMIN + path`/purge_history/${tidied}`, purge);
    scene.outcome("purging history", spammer, latest(tidied), { lacks: "old news" });
    await admin.post(ADMIN + path`/user/${spammer.userId}/redact`, {
      rooms: [],
      limit: 1,
      reason: "Unwelcome",
    });
    scene.outcome("redacting a user's events", spammer, latest(tidied), { holds: "Unwelcome" });
    scene.outcome("a message's expiry", host, latest(brief), { lacks: "short-lived" });
    await admin.delete(`${ADMIN}/media/${unwanted}`);
  };
}

async function accounts(stage) {
  const { scene, host, lobby } = stage;
  const { first, second, admin } = scene;
  const [leaver, renamed] = [await first.register("leaver"), await first.register("renamed")];
  const guest = new User(first, await first.ok("POST", "/register", { query: { kind: "guest" }, body: {} }));
  await host.setState(lobby, "m.room.guest_access", { guest_access: "can_join" });
  for (const user of [leaver, renamed, guest]) await user.join(lobby);
  await (await scene.identityOf(leaver)).bind("leaver@example.org");
  const file = await upload(leaver, "to be erased");
  const owner = await registerAdmin(second);

  return async () => {
    await host.setState(lobby, "m.room.guest_access", { guest_access: "forbidden" });
    membership(stage, "removing guests", guest, { membership: "leave" });
    await renamed.put(path`/profile/${renamed.userId}/displayname`, { displayname: "Anew" });
    membership(stage, "spreading a name", renamed, { displayname: "Anew" });
    await admin.post(ADMIN + path`/deactivate/${leaver.userId}`, { erase: true });
    membership(stage, "a deactivation", leaver, { membership: "leave" });
    scene.outcome("erasing a user's files", host, `${DOWNLOAD}/${file}`, { status: 404 });
    await scene.configure(first, { auto_join_rooms: [lobby] });
    membership(stage, "joining a new user", await first.register("newcomer"), { membership: "join" });
    await scene.configure(second, { quotas: { users: 1 } });
    await expect(second.register("surplus")).rejects.toThrow("M_RESOURCE_LIMIT_EXCEEDED");
    scene.outcome("a quota's notice", owner, "/sync?set_presence=offline", { holds: "Server Notices" });
  };
}
