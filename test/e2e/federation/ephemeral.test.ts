import {
  eduAt,
  edusAt,
  ephemeralOf,
  roomAcross,
  expectStatus,
  expectTyping,
  sendEdus,
  setTyping,
} from "../../support/edus.ts";
import { path, useServer } from "../../support/index.ts";
import { sharedRoom, shutOutEveryone, usePeer, withPowerFor } from "../../support/peer.ts";
import { arrival } from "../../support/rooms.ts";

const [one, two] = [useServer(), useServer()];
const peer = usePeer();

const setStatus = (user, status_msg) =>
  user.put(path`/presence/${user.userId}/status`, { presence: "online", status_msg });
const markRead = (user, roomId, eventId, type = "m.read", body = {}) =>
  user.post(path`/rooms/${roomId}/receipt/${type}/${eventId}`, body);

describe("between two tenants", () => {
  test("typing starts, stops and times out", async () => {
    const { host: alice, guest: bob, roomId } = await roomAcross(one, two);
    await setTyping(alice, roomId, true);
    await expectTyping(bob, roomId, [alice]);
    await setTyping(alice, roomId, false);
    await expectTyping(bob, roomId, []);

    await setTyping(alice, roomId, true);
    await expectTyping(bob, roomId, [alice]);
    await setTyping(alice, roomId, true, 300);
    await expectTyping(bob, roomId, []);
  });

  test("a receipt keeps its thread", async () => {
    const { host: alice, guest: bob, roomId } = await roomAcross(one, two);
    const eventId = await alice.say(roomId, "hello");
    await arrival(bob, roomId, eventId);
    await markRead(bob, roomId, eventId, "m.read", { thread_id: "main" });

    const sync = await alice.syncUntil((reply) => ephemeralOf(reply, roomId, "m.receipt"));
    expect(ephemeralOf(sync, roomId, "m.receipt")).toEqual({
      [eventId]: { "m.read": { [bob.userId]: { ts: expect.any(Number), thread_id: "main" } } },
    });
  });

  test("presence is sent when a room is first shared, and when it changes", async () => {
    const [alice, bob] = [await one.register(), await two.register()];
    await setStatus(alice, "hosting");
    await setStatus(bob, "visiting");
    await bob.join(await alice.createRoom({ preset: "public_chat" }), [one.name]);
    await expectStatus(bob, alice, "hosting");
    await expectStatus(alice, bob, "visiting");

    await setStatus(bob, "at lunch");
    await expectStatus(alice, bob, "at lunch");
  });
});

describe("with a scripted peer", () => {
  const typing = (room_id, user_id) => ["m.typing", { room_id, user_id, typing: true }];
  const read = (eventId) => ({ event_ids: [eventId], data: { ts: 7 } });
  const shown = async (user, roomId, type) => ephemeralOf(await user.sync(), roomId, type);

  test("a private receipt never leaves, and nor does a stranger's presence", async () => {
    const [{ alice, roomId }, stranger] = [await sharedRoom(one, peer), await one.register()];
    const [first, second] = [await alice.say(roomId, "one"), await alice.say(roomId, "two")];
    await markRead(alice, roomId, second, "m.read.private");
    await setStatus(stranger, "unseen");
    await markRead(alice, roomId, first);

    await eduAt(peer, "m.receipt", roomId);
    expect(edusAt(peer, "m.receipt", roomId)).toEqual([
      {
        [roomId]: { "m.read": { [alice.userId]: { event_ids: [first], data: { ts: expect.any(Number) } } } },
      },
    ]);
    expect(edusAt(peer, "m.presence", stranger.userId)).toEqual([]);
  });

  test("an EDU speaks only for its origin's users, in rooms that they are in, and a bad one fails alone", async () => {
    const { alice, roomId } = await sharedRoom(one, peer);
    const [eventId, outsider] = [await alice.say(roomId, "hello"), peer.userId("outsider")];
    const readers = {
      [alice.userId]: read(eventId),
      [outsider]: read(eventId),
      bad: 1,
      [peer.user]: read(eventId),
    };
    const status = (user_id) => ({ user_id, presence: "online", last_active_ago: 0, status_msg: "claimed" });
    await sendEdus(
      peer,
      one,
      ["m.typing", { room_id: 5 }],
      typing(roomId, alice.userId),
      typing(roomId, outsider),
      typing(roomId, peer.user),
      ["m.receipt", { nonsense: [], [roomId]: { "m.read": readers, "m.read.private": readers } }],
      ["m.presence", { push: [null, status(alice.userId), status(outsider), status(peer.user)] }],
    );

    await expectTyping(alice, roomId, [{ userId: peer.user }]);
    expect(await shown(alice, roomId, "m.receipt")).toEqual({
      [eventId]: { "m.read": { [peer.user]: { ts: 7 } } },
    });
    await peer.join(one, roomId, outsider);
    const statusOf = async (userId) => (await alice.get(path`/presence/${userId}/status`)).status_msg;
    expect(await Promise.all([alice.userId, outsider, peer.user].map(statusOf))).toEqual([
      undefined,
      undefined,
      "claimed",
    ]);
  });

  test("a user whose id is empty or not printable ASCII may join, but is not heard of outside events", async () => {
    const { alice, roomId, room } = await sharedRoom(one, peer);
    const users = ["Old!Style", "", "with space", "é"].map((name) => peer.userId(name));
    const joins = users.map((userId) => room.member(userId, "join"));
    await peer.send(one, joins);
    await arrival(alice, roomId, joins[3].eventId);
    const since = (await alice.sync()).next_batch;
    const messages = { [alice.userId]: { "*": {} } };
    const edusOf = (user_id, message_id) => [
      ["m.receipt", { [roomId]: { "m.read": { [user_id]: read(joins[0].eventId) } } }],
      ["m.presence", { push: [{ user_id, presence: "online", last_active_ago: 0 }] }],
      ["m.signing_key_update", { user_id }],
      ["m.direct_to_device", { sender: user_id, type: "test", message_id: `${message_id}`, messages }],
    ];

    await sendEdus(peer, one, ...users.flatMap(edusOf));

    const sync = await alice.sync({ since });
    const sendersOf = ({ events }) => events.map(({ sender }) => sender).filter((id) => id !== alice.userId);
    expect([
      Object.keys(ephemeralOf(sync, roomId, "m.receipt")[joins[0].eventId]["m.read"]),
      sendersOf(sync.presence),
      sync.device_lists.changed,
      sendersOf(sync.to_device),
    ]).toEqual(Array(4).fill([users[0]]));
  });

  test("a server that the room's ACL shuts out is neither heard nor told", async () => {
    const [shut, open] = [await sharedRoom(one, peer, withPowerFor(peer)), await sharedRoom(one, peer)];
    const { alice, roomId, room } = shut;
    await alice.join(open.roomId);
    const eventId = await alice.say(roomId, "hello");
    await shutOutEveryone(one, peer, room);
    await sendEdus(
      peer,
      one,
      typing(roomId, peer.user),
      ["m.receipt", { [roomId]: { "m.read": { [peer.user]: read(eventId) } } }],
      typing(open.roomId, peer.user),
    );
    await expectTyping(alice, open.roomId, [{ userId: peer.user }]);
    expect([await shown(alice, roomId, "m.typing"), await shown(alice, roomId, "m.receipt")]).toEqual([
      undefined,
      undefined,
    ]);

    await markRead(alice, roomId, eventId);
    await markRead(alice, open.roomId, await alice.say(open.roomId, "hello"));
    await eduAt(peer, "m.receipt", open.roomId);
    expect(edusAt(peer, "m.receipt", roomId)).toEqual([]);
  });
});
